namespace Pincer.Tests.LinearAlgebra;

/// <summary>Newton matrices of the kinds that an interior-point method meets: variables first, then constraint rows.</summary>
internal static class SampleMatrices
{
    public static double Signed(this Random random) => (0.2 + random.NextDouble()) * (2 * random.Next(2) - 1);

    public static double Magnitude(this Random random, double lowest, double highest) =>
        Math.Pow(10, lowest + (highest - lowest) * random.NextDouble());

    /// <summary>Entries near 1, an indefinite Hessian, and zeros on some of both diagonals. It may be singular.</summary>
    public static SampleMatrix Indefinite(Random random, int variables, int rows, int perRow)
    {
        var matrix = new SampleMatrix(variables + rows);
        double zeroShare = random.Next(3) * 0.2, equalityShare = random.Next(3) * 0.5;
        for (int variable = 0; variable < variables; variable++)
        {
            if (random.NextDouble() >= zeroShare)
                matrix.Add(variable, variable, 0.5 + random.Signed());
            for (int count = random.Next(perRow); count > 0; count--)
                matrix.Add(variable, random.Next(variables), random.Signed());
        }
        for (int row = 0; row < rows; row++)
        {
            if (row >= variables || random.NextDouble() >= equalityShare)
                matrix.Add(variables + row, variables + row, -random.Magnitude(-1, 1));
            matrix.Add(variables + row, row % variables, random.Signed());
            for (int count = 1; count < perRow; count++)
                matrix.Add(variables + row, random.Next(variables), random.Signed());
        }
        return matrix;
    }

    /// <summary>
    /// A convex problem near its solution, where diagonals are near the barrier parameter or its inverse. Each active row has a
    /// free variable of its own, so the inertia is (variables, rows, 0). The last variable touches every inequality.
    /// </summary>
    public static SampleMatrix NearSolution(Random random, int variables, int rows, int perRow, double barrier)
    {
        var matrix = new SampleMatrix(variables + rows);
        int active = Math.Min(rows, variables - 1) * random.Next(1, 5) / 4;
        for (int variable = 0; variable < variables - 1; variable++)
        {
            double basic = random.Next(3) switch { 0 => 0, 1 => barrier, _ => 1 }, other = random.Next(2) == 0 ? 1 : 1 / barrier;
            matrix.Add(variable, variable, (variable < active ? basic : other) * random.Magnitude(-1, 1));
        }
        matrix.Add(variables - 1, variables - 1, 1e6);
        for (int row = 0; row < rows; row++)
        {
            if (row >= active || random.Next(2) == 0)
            {
                matrix.Add(variables + row, variables + row, -(row < active ? barrier : 1 / barrier) * random.Magnitude(-1, 1));
                matrix.Add(variables + row, variables - 1, -1);
            }
            if (row < active)
                matrix.Add(variables + row, row, 1.5 * perRow);
            for (int count = 1; count < perRow; count++)
                matrix.Add(variables + row, random.Next(variables - 1), random.Signed());
        }
        return matrix;
    }

    /// <summary>A diagonal Hessian under independent equalities and one more, which is a combination of them.</summary>
    public static SampleMatrix Dependent(Random random, int variables, int rows, int perRow)
    {
        var matrix = new SampleMatrix(variables + rows + 1);
        int spread = random.Next(6);
        for (int variable = 0; variable < variables; variable++)
            matrix.Add(variable, variable, random.Magnitude(-spread, spread));
        for (int row = 0; row < rows; row++)
        {
            double weight = row == 0 || random.Next(3) == 0 ? random.Signed() : 0;
            for (int count = 0; count < perRow; count++)
            {
                (int variable, double value) = (count == 0 ? row : random.Next(variables), random.Signed());
                matrix.Add(variables + row, variable, value);
                if (weight != 0)
                    matrix.Add(variables + rows, variable, weight * value);
            }
        }
        return matrix;
    }

    /// <summary>The positive definite matrix of a square mesh of triangles.</summary>
    public static SampleMatrix Grid(int side)
    {
        var matrix = new SampleMatrix(side * side);
        for (int node = 0; node < side * side; node++)
        {
            matrix.Add(node, node, 6.001);
            bool right = node % side < side - 1, below = node / side < side - 1;
            if (right)
                matrix.Add(node, node + 1, -1);
            if (below)
                matrix.Add(node, node + side, -1);
            if (right && below)
                matrix.Add(node + 1, node + side, -1);
        }
        return matrix;
    }

    /// <summary>Inequalities over the variables at the given offsets round a ring, and one more variable in them all.</summary>
    public static SampleMatrix Ring(int length, params int[] offsets)
    {
        var random = new Random(length);
        var matrix = new SampleMatrix(2 * length + 1);
        matrix.Add(length, length, 1e6);
        for (int index = 0, row = length + 1; index < length; index++, row++)
        {
            matrix.Add(index, index, random.Magnitude(-1, 1));
            matrix.Add(row, row, -random.Magnitude(-6, 6));
            matrix.Add(row, length, -1);
            foreach (int offset in offsets)
                matrix.Add(row, (index + offset) % length, random.Signed());
        }
        return matrix;
    }

    /// <summary>
    /// Steering a mass between fixed ends with the least effort: 3 steps + 2 variables, 2 steps + 4 equalities, and curvature in
    /// the controls alone.
    /// </summary>
    public static SampleMatrix Control(int steps)
    {
        int variables = 3 * steps + 2, row = variables;
        var matrix = new SampleMatrix(variables + 2 * steps + 4);
        double step = 3.0 / steps;
        for (int position = 0; position < 3 * steps; position += 3)
        {
            matrix.Add(position + 2, position + 2, 2 * step);
            for (int state = position; state < position + 2; state++, row++)
            {
                matrix.Add(row, state + 3, 1);
                matrix.Add(row, state, -1);
                matrix.Add(row, state + 1, -step);
            }
        }
        foreach (int end in new[] { 0, 1, variables - 2, variables - 1 })
            matrix.Add(row++, end, 1);
        return matrix;
    }

    /// <summary>A diagonal Hessian under inequalities that each touch every variable.</summary>
    public static SampleMatrix DenseRows(int variables, int rows)
    {
        var random = new Random(variables);
        var matrix = new SampleMatrix(variables + rows);
        for (int index = 0; index < variables + rows; index++)
        {
            matrix.Add(index, index, index < variables ? random.Magnitude(-1, 1) : -random.Magnitude(-3, 3));
            for (int variable = 0; index >= variables && variable < variables; variable++)
                matrix.Add(index, variable, random.Signed());
        }
        return matrix;
    }
}
