using MathNet.Numerics.LinearAlgebra;
using Pincer.Common;
using Pincer.LinearAlgebra;

namespace Pincer.Tests.LinearAlgebra;

public class SymmetricSolverTests
{
    [Theory]
    [InlineData(1, 8, 2, 1500)]
    [InlineData(8, 30, 3, 300)]
    [InlineData(30, 60, 2, 100)]
    [InlineData(40, 70, 8, 30)]
    public void Inertia_matches_the_eigenvalues_in_any_units(int fewest, int most, int perRow, int cases)
    {
        for (int seed = 0; seed < cases; seed++)
        {
            var random = new Random(seed);
            int variables = random.Next(fewest, most);
            SampleMatrix matrix = SampleMatrices.Indefinite(random, variables, random.Next(3 * variables / 2), perRow);
            Inertia expected = InertiaByEigenvalues(matrix);
            if (seed % 2 == 1)
                matrix = matrix.Scaled([.. Enumerable.Range(0, matrix.Size).Select(_ => random.Magnitude(-4, 4))]);
            (SymmetricSolver solver, double[] values) = matrix.Prepare(hint: seed % 3 != 0);
            do
            {
                Inertia found = solver.Factor(values);
                Assert.Equal((seed, expected.Zero > 0), (seed, found.Zero > 0));
                if (expected.Zero > 0)
                    continue;
                Assert.Equal((seed, expected), (seed, found));
                AssertSolves(matrix, solver, random);
            }
            while (solver.Strengthen());
        }
    }

    [Theory]
    [InlineData(5, 6, 3, 300)]
    [InlineData(8, 400, 8, 20)]
    [InlineData(100, 80, 2, 60)]
    [InlineData(300, 300, 5, 10)]
    public void Diagonals_of_every_magnitude_leave_the_inertia_and_the_accuracy(int variables, int rows, int perRow, int cases)
    {
        for (int seed = 0; seed < cases; seed++)
        {
            var random = new Random(seed);
            SampleMatrix matrix = SampleMatrices.NearSolution(random, variables, rows, perRow, random.Magnitude(-16, -2));
            (SymmetricSolver solver, double[] values) = matrix.Prepare();
            Assert.Equal((seed, new Inertia(variables, rows, 0)), (seed, solver.Factor(values)));
            AssertSolves(matrix, solver, random);
        }
    }

    [Theory]
    [InlineData(4, 2, 3)]
    [InlineData(40, 30, 3)]
    [InlineData(60, 20, 60)]
    public void A_dependent_equality_is_nearly_always_found_and_a_small_diagonal_mends_it(int variables, int rows, int perRow)
    {
        int found = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            SampleMatrix matrix = SampleMatrices.Dependent(random, variables, rows, perRow);
            (SymmetricSolver solver, double[] values) = matrix.Prepare();
            found += solver.Factor(values) == new Inertia(variables, rows, 1) ? 1 : 0;
            for (int row = variables; row < matrix.Size; row++)
                matrix.Add(row, row, -1e-8);
            Assert.Equal((seed, new Inertia(variables, rows + 1, 0)), (seed, solver.Factor(matrix.Compress().Values)));
            AssertSolves(matrix, solver, random);
        }

        // The error of a pivot is an estimate, and rounding may leave the matrix truly regular.
        Assert.InRange(found, 190, 200);
    }

    [Theory]
    [InlineData(1e-20)]
    [InlineData(-1e-20)]
    public void A_tiny_curvature_along_a_constraint_keeps_its_sign(double curvature)
    {
        var matrix = new SampleMatrix(3);
        matrix.Add(1, 1, curvature);
        matrix.Add(2, 0, 1);
        matrix.Add(2, 1, 1);
        (SymmetricSolver solver, double[] values) = matrix.Prepare();
        Assert.Equal(curvature > 0 ? new Inertia(2, 1, 0) : new Inertia(1, 2, 0), solver.Factor(values));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_long_horizon_gives_the_control_of_least_effort(bool hint)
    {
        const int Steps = 5000;
        SampleMatrix matrix = SampleMatrices.Control(Steps);
        (SymmetricSolver solver, double[] values) = matrix.Prepare(hint);
        Assert.Equal(new Inertia(3 * Steps + 2, 2 * Steps + 4, 0), solver.Factor(values));

        // To move a unit distance in time T, the force falls linearly from 6 / T²; the steps add the factor N / (N + 1).
        double[] rightSide = new double[matrix.Size], solution = new double[matrix.Size];
        rightSide[^2] = 1;
        Assert.InRange(solver.Solve(rightSide, solution, 1e-12), 0, 1e-12);
        Assert.Equal(6.0 / 9 * Steps / (Steps + 1), solution[2], 1e-9);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Every_level_of_care_solves_and_then_allocates_nothing(string shape)
    {
        (SampleMatrix matrix, int positive) = Sample(shape);
        (SymmetricSolver solver, double[] values) = matrix.Prepare();
        double[] rightSide = [.. Enumerable.Repeat(1.0, matrix.Size)], solution = new double[matrix.Size];
        do
        {
            Assert.Equal(new Inertia(positive, matrix.Size - positive, 0), solver.Factor(values));
            AssertSolves(matrix, solver, new Random(1));
            solver.Solve(rightSide, solution, 0);
            long before = GC.GetAllocatedBytesForCurrentThread();
            solver.Factor(values);
            solver.Solve(rightSide, solution, 0);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        }
        while (solver.Strengthen());
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Solvers_that_share_a_structure_agree_to_the_bit(string shape)
    {
        SampleMatrix matrix = Sample(shape).Matrix;
        (int[] starts, int[] rows, double[] values) = matrix.Compress();
        var structure = SymmetricStructure.Analyze(matrix.Size, starts, rows, default);
        double[][] solutions = new double[4][];
        Parallel.For(0, solutions.Length, index =>
        {
            SymmetricSolver solver = structure.CreateSolver(default);
            solver.Strengthen();
            solver.Factor(values);
            GC.Collect(0);
            solver.Solve(values.AsSpan(0, matrix.Size), solutions[index] = new double[matrix.Size], 1e-10);
        });
        Assert.All(solutions, solution => Assert.Equal(solutions[0], solution));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Values_that_are_not_finite_count_as_singular_and_leave_no_trace(string shape)
    {
        (SampleMatrix matrix, int positive) = Sample(shape);
        (SymmetricSolver solver, double[] values) = matrix.Prepare();
        var random = new Random(1);
        double[] solution = new double[matrix.Size];
        foreach (double bad in new[] { double.NaN, double.PositiveInfinity, double.NegativeInfinity })
        {
            foreach (int entry in new[] { 0, 1, random.Next(values.Length), values.Length - 1 })
            {
                double[] spoilt = [.. values];
                spoilt[entry] = bad;
                Assert.Equal(matrix.Size, solver.Factor(spoilt).Zero);
                Assert.Equal(double.PositiveInfinity, solver.Solve(values, solution, 1e-10));
            }
            Assert.Equal(positive, solver.Factor(values).Positive);
            Assert.Equal(double.PositiveInfinity, solver.Solve([.. Enumerable.Repeat(bad, matrix.Size)], solution, 1e-10));
            AssertSolves(matrix, solver, random);
        }
    }

    [Fact]
    public void A_huge_diagonal_does_not_hide_that_there_is_no_solution()
    {
        var matrix = new SampleMatrix(3);
        matrix.Add(0, 0, 1e16);
        matrix.Add(1, 1, 1);
        matrix.Add(2, 1, 1);
        matrix.Add(2, 2, 1);
        (SymmetricSolver solver, double[] values) = matrix.Prepare();
        Assert.Equal(new Inertia(2, 0, 1), solver.Factor(values));
        Assert.InRange(solver.Solve([1e16, 1, 1.000001], new double[3], 1e-10), 1e-7, 1e-6);
    }

    [Fact]
    public void Thousands_of_small_pivots_under_dependent_rows_do_not_make_a_dense_matrix()
    {
        const int Variables = 20000;
        var matrix = new SampleMatrix(Variables + 2);
        for (int variable = 0; variable < Variables; variable++)
        {
            matrix.Add(variable, variable, 1e-6);
            matrix.Add(Variables, variable, 1);
            matrix.Add(Variables + 1, variable, 2);
        }
        (SymmetricSolver solver, double[] values) = matrix.Prepare();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(new Inertia(Variables, 1, 1), solver.Factor(values));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1000 * Variables);
    }

    [Fact]
    public void An_empty_matrix_is_solved()
    {
        (SymmetricSolver solver, double[] values) = new SampleMatrix(0).Prepare();
        Assert.Equal(default, solver.Factor(values));
        Assert.Equal(0, solver.Solve([], [], 1e-10));
    }

    [Fact]
    public void Ordering_and_factoring_heed_the_deadline()
    {
        (int[] starts, int[] rows, double[] values) = SampleMatrices.Grid(60).Compress();
        var passed = new Deadline(null, new CancellationToken(canceled: true));
        Assert.Throws<OperationCanceledException>(() => SymmetricStructure.Analyze(3600, starts, rows, passed));
        SymmetricSolver solver = SymmetricStructure.Analyze(3600, starts, rows, default).CreateSolver(passed);
        Assert.Throws<OperationCanceledException>(() => solver.Factor(values));
        Assert.Equal(double.PositiveInfinity, solver.Solve(values, new double[3600], 1e-10));
    }

    public static TheoryData<string> Shapes => ["tiny", "chain", "band", "grid", "control", "tall", "dense"];

    private static (SampleMatrix Matrix, int Positive) Sample(string shape) => shape switch
    {
        "tiny" => (SampleMatrices.DenseRows(3, 2), 3),
        "chain" => (SampleMatrices.Ring(500, 0, 1), 501),
        "band" => (SampleMatrices.Ring(500, 0, 1, 4, 9, 16), 501),
        "grid" => (SampleMatrices.Grid(45), 45 * 45),
        "control" => (SampleMatrices.Control(200), 602),
        "tall" => (SampleMatrices.DenseRows(30, 400), 30),
        _ => (SampleMatrices.DenseRows(150, 120), 150),
    };

    private static void AssertSolves(SampleMatrix matrix, SymmetricSolver solver, Random random)
    {
        double[] rightSide = matrix.Times([.. Enumerable.Range(0, matrix.Size).Select(_ => random.Signed())]);
        double[] solution = new double[matrix.Size];
        Assert.InRange(solver.Solve(rightSide, solution, 1e-12), 0, 1e-12);
        double[] product = matrix.Times(solution), magnitudes = matrix.Times(solution, absolute: true);
        for (int row = 0; row < matrix.Size; row++)
            Assert.InRange(Math.Abs(product[row] - rightSide[row]), 0, 1e-10 * magnitudes[row]);
    }

    private static Inertia InertiaByEigenvalues(SampleMatrix matrix)
    {
        Matrix<double> dense = Matrix<double>.Build.Dense(matrix.Size, matrix.Size);
        foreach ((int row, int column, double value) in matrix.Entries)
            dense[row, column] = dense[column, row] = value;
        double[] eigenvalues = [.. dense.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real)];
        int positive = eigenvalues.Count(value => value > 1e-13), negative = eigenvalues.Count(value => value < -1e-13);
        return new Inertia(positive, negative, matrix.Size - positive - negative);
    }
}
