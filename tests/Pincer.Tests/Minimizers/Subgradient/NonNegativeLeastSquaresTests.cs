using Pincer.Minimizers.Subgradient;

namespace Pincer.Tests.Minimizers.Subgradient;

public class NonNegativeLeastSquaresTests
{
    [Fact]
    public void The_weights_meet_the_conditions_of_optimality()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 200; trial++)
        {
            int size = random.Next(2, 12);
            double[] Draw() => [.. Enumerable.Range(0, size).Select(_ => random.NextDouble() - 0.4)];
            double[] residual = Draw();
            double[][] columns = [.. Enumerable.Range(0, random.Next(1, 25)).Select(_ => Draw())];
            var solver = new NonNegativeLeastSquares([.. residual], default);
            for (int index = 0; index < columns.Length; index++)
            {
                solver.Add([.. columns[index]], isFree: index == 0);
                solver.Solve(0);
            }

            for (int index = 0; index < columns.Length; index++)
                residual = [.. residual.Zip(columns[index], (rest, entry) => rest - (solver.WeightOf(index) * entry))];
            for (int index = 0; index < columns.Length; index++)
            {
                double gain = residual.Zip(columns[index], (rest, entry) => rest * entry).Sum(), weight = solver.WeightOf(index);
                Assert.True(index == 0 || weight >= 0);
                Assert.InRange(gain, index == 0 || weight > 0 ? -1e-9 : double.NegativeInfinity, 1e-9);
            }
        }
    }
}
