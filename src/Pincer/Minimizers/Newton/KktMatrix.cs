using Pincer.Common;
using Pincer.Derivatives;

namespace Pincer.Minimizers.Newton;

/// <summary>
/// The lower triangle of <c>[H Jᵀ; J 0]</c>, refilled in place. Its unknowns are the variables, the Hessian's links, the
/// rows, and for each link a row that ties it to its gradient.
/// </summary>
internal sealed class KktMatrix
{
    public const double PoleCurvature = 1e80;

    private readonly BarrierProblem problem;
    private readonly int[] jacobianPlaces;
    private readonly Copy[] hessianCopies, linkCopies;

    public KktMatrix(BarrierProblem problem)
    {
        this.problem = problem;
        BarrierLayout layout = problem.Layout;
        CompiledFunctions functions = problem.Evaluator.Functions;
        int linkCount = functions.Hessian.Links.Length;
        FirstRow = layout.VariableCount + linkCount;
        Size = FirstRow + layout.Rows.Length + linkCount;
        jacobianPlaces = Scratch.Rent<int>(problem.Jacobian.EntryCount);
        GrowingArray<Copy> hessian = new(functions.Hessian.Pattern.EntryCount), links = new(0);

        // Every source lists a column's entries in ascending order, so one pass counts and a second one places.
        var next = Scratch.Rent<int>(Size + 1);
        Place(next.AsSpan(1), null, hessian, links);
        for (int column = 0; column < Size; column++)
            next[column + 1] += next[column];
        Pattern = new(Scratch.Copy(next), Scratch.Rent<int>(next[Size]));
        Values = Scratch.Rent<double>(next[Size]);
        Place(next, Pattern.Indices, hessian, links);
        (hessianCopies, linkCopies) = (hessian.ToArray(), links.ToArray());
    }

    public int Size { get; }

    /// <summary>The unknown of the first row; all before it should have positive pivots.</summary>
    public int FirstRow { get; }

    public SparsePattern Pattern { get; }

    public double[] Values { get; }

    public ref double Diagonal(int unknown) => ref Values[Pattern.Starts[unknown]];

    /// <summary>Copies in the problem's Jacobian and, if wanted, its Hessian. The rows' diagonal is left as it was.</summary>
    public void Fill(bool curved)
    {
        double[] values = Values, jacobian = problem.JacobianValues, hessian = problem.RawHessian;
        double[] gradients = problem.Evaluator.Gradients;
        for (int unknown = 0; unknown < FirstRow; unknown++)
            Diagonal(unknown) = 0;
        foreach ((int source, int place, double factor) in hessianCopies)
            values[place] = curved ? factor * hessian[source] : 0;
        foreach ((int source, int place, double factor) in linkCopies)
            values[place] = factor * gradients[source];
        for (int entry = 0; entry < jacobianPlaces.Length; entry++)
            values[jacobianPlaces[entry]] = jacobian[entry];
    }

    /// <summary>Whether the curvature in a free variable is a pole's, which would pass for a reason to stay put.</summary>
    public bool HasPole()
    {
        foreach ((int source, _, double factor) in hessianCopies)
        {
            if (Math.Abs(factor * problem.RawHessian[source]) > PoleCurvature)
                return true;
        }

        return false;
    }

    /// <summary>The unknowns whose diagonal is zero until it is regularized, which the ordering should not take first.</summary>
    public bool[] ZeroDiagonals()
    {
        BarrierLayout layout = problem.Layout;
        var zeros = Scratch.Rent<bool>(Size);
        SparsePattern hessian = problem.Evaluator.Functions.Hessian.Pattern;
        for (int column = 0; column < layout.Free.Length; column++)
            zeros[column] = hessian[layout.Free[column]] is not [var first, ..] || first != layout.Free[column];
        foreach (BarrierLayout.Bound bound in layout.Bounds)
            zeros[bound.Variable] = false;
        zeros.AsSpan(FirstRow + layout.InequalityCount).Fill(true);
        return zeros;
    }

    private void Place(Span<int> next, int[]? rows, GrowingArray<Copy> hessianList, GrowingArray<Copy> linkList)
    {
        BarrierLayout layout = problem.Layout;
        CompiledFunctions functions = problem.Evaluator.Functions;
        SparsePattern hessian = functions.Hessian.Pattern, gradients = functions.Jacobian.Pattern;
        double[] units = problem.Scaling.Units;
        (hessianList.Count, linkList.Count) = (0, 0);
        for (int unknown = 0; unknown < Size; unknown++)
            Add(next, unknown, unknown);
        for (int line = 0; line < hessian.LineCount; line++)
        {
            int column = UnknownOf(line);
            for (int entry = hessian.Starts[line]; column >= 0 && entry < hessian.Starts[line + 1]; entry++)
            {
                int other = hessian.Indices[entry], row = UnknownOf(other);
                if (row >= 0)
                    hessianList.Add(
                        new(entry, row == column ? next[column] - 1 : Add(next, row, column), UnitOf(line) * UnitOf(other)));
            }
        }

        for (int row = 0; row < layout.Rows.Length; row++)
        {
            for (int entry = problem.Jacobian.Starts[row]; entry < problem.Jacobian.Starts[row + 1]; entry++)
                jacobianPlaces[entry] = Add(next, FirstRow + row, problem.Jacobian.Indices[entry]);
        }

        for (int link = 0; link < functions.Hessian.Links.Length; link++)
        {
            int gate = functions.Hessian.Links[link], row = FirstRow + layout.Rows.Length + link;
            for (int entry = gradients.Starts[gate]; entry < gradients.Starts[gate + 1]; entry++)
            {
                int variable = gradients.Indices[entry];
                if (layout.Columns[variable] >= 0)
                    linkList.Add(new(entry, Add(next, row, layout.Columns[variable]), units[variable]));
            }

            int place = Add(next, row, layout.VariableCount + link);
            if (rows is not null)
                Values[place] = -1;
        }

        int UnknownOf(int line) => line < units.Length ? layout.Columns[line] : layout.VariableCount + line - units.Length;

        double UnitOf(int line) => line < units.Length ? units[line] : 1;

        int Add(Span<int> free, int row, int column)
        {
            rows?[free[column]] = row;
            return free[column]++;
        }
    }

    private readonly record struct Copy(int Source, int Place, double Factor);
}
