using OxyPlot;

namespace Pincer.Cli.Plots;

/// <summary>
/// Marching squares. OxyPlot's own contours are loose segments of a field defined everywhere; filling a feasible set takes
/// closed loops that all turn the same way, round holes and undefined parts too.
/// </summary>
internal static class Contours
{
    /// <summary>The lines on which a field is zero. They break off where it is undefined.</summary>
    public static List<List<DataPoint>> Lines(Grid grid, Func<Sample, double> field) => Trace(grid, field, closed: false);

    /// <summary>Loops round the parts where a field is at most zero, closed just beyond the grid's edge.</summary>
    public static List<List<DataPoint>> Loops(Grid grid, Func<Sample, double> field) => Trace(grid, field, closed: true);

    private static List<List<DataPoint>> Trace(Grid grid, Func<Sample, double> field, bool closed)
    {
        var next = new Dictionary<Edge, Edge>();
        for (int column = -1; column < grid.Columns; column++)
        {
            for (int row = -1; row < grid.Rows; row++)
            {
                Corner[] corners = [new(column, row), new(column + 1, row), new(column + 1, row + 1), new(column, row + 1)];
                if (closed || Array.TrueForAll(corners, corner => double.IsFinite(Value(corner))))
                    Link(corners, Array.ConvertAll(corners, corner => Value(corner) <= 0), next);
            }
        }

        // Open lines are walked from their heads; what is left are loops, which may begin anywhere.
        List<List<DataPoint>> lines = [];
        foreach (Edge head in next.Keys.Except(next.Values).Concat(next.Keys).ToList().Where(next.ContainsKey))
        {
            List<DataPoint> line = [Crossing(head)];
            for (Edge edge = head; next.Remove(edge, out Edge following); edge = following)
                line.Add(Crossing(following));
            lines.Add(line);
        }

        return lines;

        double Value(Corner corner) =>
            corner.Column < 0 || corner.Row < 0 || corner.Column == grid.Columns || corner.Row == grid.Rows
            ? double.NaN
            : field(grid[corner.Column, corner.Row]);

        DataPoint Crossing(Edge edge)
        {
            (Corner from, Corner to) = edge;
            double share = double.IsFinite(Value(from) - Value(to)) ? Value(from) / (Value(from) - Value(to)) : 0.5;
            return grid.Place(from.Column + share * (to.Column - from.Column), from.Row + share * (to.Row - from.Row));
        }
    }

    /// <summary>Going round a cell, joins each side that leaves the inside to the next that enters it.</summary>
    private static void Link(Corner[] corners, bool[] inside, Dictionary<Edge, Edge> next)
    {
        for (int side = 0; side < 4; side++)
        {
            if (!inside[side] || inside[(side + 1) % 4])
                continue;
            int entry = side + 1;
            while (!inside[(entry + 1) % 4])
                entry++;
            next[new(corners[side], corners[(side + 1) % 4])] = new(corners[(entry + 1) % 4], corners[entry % 4]);
        }
    }

    private readonly record struct Corner(int Column, int Row);

    private readonly record struct Edge(Corner Inside, Corner Outside);
}
