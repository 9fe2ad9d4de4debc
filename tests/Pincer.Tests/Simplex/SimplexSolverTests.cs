using Pincer.Simplex;

namespace Pincer.Tests.Simplex;

public class SimplexSolverTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void A_textbook_program_has_its_published_prices()
    {
        // Hillier and Lieberman's glass company: 3x + 5y is 36 at (2, 6), and the plants are worth 0, 1.5 and 1.
        var solver = new SimplexSolver(2, default);
        solver.SetCost(0, -3);
        solver.SetCost(1, -5);
        solver.SetBounds(0, 0, Infinity);
        solver.SetBounds(1, 0, Infinity);
        solver.AddRow([0], [1], -Infinity, 4);
        solver.AddRow([1, 1], [1, 1], -Infinity, 12);
        solver.AddRow([0, 1], [3, 2], -Infinity, 18);
        Assert.Equal(LinearStatus.Optimal, solver.Solve());
        Assert.Equal(-36, solver.Objective, 1e-12);
        Assert.Equal([2, 6], solver.Values.ToArray(), IsNear);
        Assert.Equal([2, 12, 18], solver.RowActivities.ToArray(), IsNear);
        Assert.Equal([0, -1.5, -1], solver.Duals.ToArray(), IsNear);
    }

    [Theory]
    [InlineData(1500, 6, 0.6, 0)]
    [InlineData(500, 8, 0.6, 3)]
    [InlineData(60, 40, 0.2, 0)]
    [InlineData(6, 250, 0.02, 0)]
    public void Each_answer_carries_its_certificate(int count, int size, double density, int decades)
    {
        var statuses = new HashSet<LinearStatus>();
        for (int seed = 0; seed < count; seed++)
        {
            var program = new SampleProgram(seed, size - seed % 5, size - seed % 7, density, decades, isFeasible: seed % 2 == 0);
            statuses.Add(program.SolveAndCheck());
        }
        Assert.Superset(new HashSet<LinearStatus> { LinearStatus.Infeasible }, statuses);
        Assert.True(statuses.Count > 1);
    }

    [Fact]
    public void Any_change_may_follow_any_other()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            int size = 3 + seed % 20;
            var program = new SampleProgram(seed, size, size, 0.4, decades: seed % 2, isFeasible: seed % 4 != 0);
            for (int step = 0; step < 80; step++)
            {
                Change(program, random);
                if (random.Next(3) > 0)
                    program.SolveAndCheck();
            }
        }
    }

    [Fact]
    public void A_cutoff_comes_with_multipliers_that_pass_it()
    {
        int cutoffs = 0;
        for (int seed = 0; seed < 100; seed++)
        {
            var solved = new SampleProgram(seed, 25, 30, isFeasible: true);
            if (solved.Solver.Solve() != LinearStatus.Optimal)
                continue;
            double optimum = solved.Solver.Objective;
            Assert.Equal(LinearStatus.Optimal, new SampleProgram(seed, 25, 30, isFeasible: true).Solver.Solve(optimum + 1e-3));
            var program = new SampleProgram(seed, 25, 30, isFeasible: true);
            if (program.Solver.Solve(optimum - 1) != LinearStatus.Cutoff)
                continue;
            cutoffs++;
            Assert.InRange(program.DualBound(program.Solver.Duals.ToArray(), program.Costs), optimum - 1 - 1e-6, optimum + 1e-6);
        }
        Assert.True(cutoffs > 20);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_row_of_the_inverse_isolates_its_basic_variable(int seed)
    {
        var program = new SampleProgram(seed, 12, 10, decades: 1, isFeasible: true);
        program.SolveAndCheck();
        double[] multipliers = new double[10];
        for (int position = 0; position < 10; position++)
        {
            program.Solver.BasisInverseRow(position, multipliers);
            double[] coefficients = [.. new double[12], .. multipliers.Select(multiplier => -multiplier)];
            foreach ((SampleProgram.Row row, double multiplier) in program.Rows.Zip(multipliers))
            {
                foreach ((int column, double value) in row.Columns.Zip(row.Values))
                    coefficients[column] += multiplier * value;
            }
            for (int other = 0; other < 10; other++)
                Assert.Equal(other == position ? 1 : 0, coefficients[program.Solver.BasicVariable(other)], 1e-9);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10_000)]
    public void Trials_from_a_saved_state_allocate_nothing_and_leave_no_trace(int largestDenseTableau)
    {
        var program = new SampleProgram(2, 30, 40, isFeasible: true);
        SimplexSolver solver = program.Solver;
        solver.LargestDenseTableau = largestDenseTableau;
        Assert.Equal(LinearStatus.Optimal, solver.Solve());
        double optimum = solver.Objective;
        solver.SaveState();
        long allocated = 0;
        for (int pass = 0; pass < 3; pass++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int column = 0; column < 30; column++)
            {
                solver.SetBounds(column, solver.Values[column] + 0.5, Infinity);
                solver.Solve(iterationLimit: 10);
                solver.SetBounds(column, program.Bounds[column].Lower, program.Bounds[column].Upper);
                solver.RestoreState();
            }
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }
        Assert.Equal(0, allocated);
        Assert.Equal(optimum, solver.Objective);
        Assert.Equal(LinearStatus.Optimal, solver.Solve(iterationLimit: 0));
    }

    [Fact]
    public void Wild_numbers_end_in_a_status()
    {
        double[] wild = [0, 1, -1, 1e-9, -1e9, 1e9, 3e-5, 7e4, 1e300, -1e-300, Infinity, -Infinity, double.NaN];
        for (int seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);
            double Next() => wild[random.Next(seed % 2 == 0 ? 8 : wild.Length)];
            var solver = new SimplexSolver(5, default) { LargestDenseTableau = seed % 3 * 100 };
            for (int index = 0; index < 5; index++)
            {
                solver.SetCost(index, Next());
                solver.SetBounds(index, -Math.Abs(Next()), Math.Abs(Next()));
                solver.AddRow([0, 1, 2, 3, 4], [Next(), Next(), Next(), Next(), Next()], Next(), Infinity);
            }
            Assert.True(solver.Solve() == LinearStatus.Failed || double.IsFinite(solver.Objective));
        }
    }

    private static bool IsNear(double expected, double actual) => Math.Abs(expected - actual) < 1e-12;

    private static void Change(SampleProgram program, Random random)
    {
        int column = random.Next(program.Costs.Length), row = random.Next(program.Rows.Count);
        Action[] changes =
        [
            () => program.ChangeCost(column),
            () => program.ChangeBounds(column),
            program.AddRow,
            program.Solver.SaveState,
            program.Solver.RestoreState,
            () => program.Solver.Solve(iterationLimit: 1),
            () => program.Solver.SetBasis([.. program.Costs.Concat(new double[row]).Select(_ => (BasisStatus)random.Next(4))]),
            () => program.ChangeRow(row),
            () => program.RemoveRow(row),
        ];
        changes[random.Next(program.Rows.Count > 0 ? changes.Length : changes.Length - 2)]();
    }
}
