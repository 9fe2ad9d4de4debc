namespace Pincer.LinearAlgebra;

/// <summary>The unknowns grouped into fronts, each front after its whole subtree.</summary>
/// <param name="Order">The unknowns, front by front.</param>
/// <param name="Starts">Where each front begins in the order, and the end.</param>
/// <param name="ChildCounts">How many fronts pass their remainders to each.</param>
internal readonly record struct FrontPartition(int[] Order, int[] Starts, int[] ChildCounts);

/// <summary>Groups the columns of a factor into dense fronts, storing zeros where they cost less than another front.</summary>
internal static class Amalgamation
{
    // Rough times in nanoseconds. An entry is paid for in several solves as well as in the factorization.
    private const double FrontTime = 60, PassedEntryTime = 0.6, StoredEntryTime = 1.2, UpdateTime = 0.03;

    // Long rows over the same variables, as in a triangle of running totals, each leave a remainder as large as their parent.
    // Once those outweigh the parent this many times, further rows join it, or the stack would grow as the cube of its height.
    private const double StackPerFront = 4, LargeStack = 1e6;
    private const int None = EliminationTree.NoParent;

    public static FrontPartition Partition(EliminationTree tree)
    {
        int[] parents = tree.Parents;
        var groups = new Group[parents.Length];
        for (int column = 0; column < groups.Length; column++)
            groups[column] = new Group { Leader = column, Pivots = 1, Border = tree.Counts[column], FirstChild = None };
        for (int column = 0; column < groups.Length; column++)
        {
            MergeChildren(groups, column);
            if (parents[column] != None)
                (groups[column].NextSibling, groups[parents[column]].FirstChild) = (groups[parents[column]].FirstChild, column);
        }
        for (int column = groups.Length - 1; column >= 0; column--)
            groups[column].Leader = groups[groups[column].Leader].Leader;
        return Number(groups, tree);
    }

    private static void MergeChildren(Group[] groups, int column)
    {
        ref Group parent = ref groups[column];
        int widest = parent.FirstChild;
        if (widest == None)
            return;
        for (int child = groups[widest].NextSibling; child != None; child = groups[child].NextSibling)
            widest = groups[child].Border > groups[widest].Border ? child : widest;
        TryMerge(ref groups[widest], ref parent, parent.Border);

        // Siblings merge too, or a thousand rows over the same few variables would make a thousand fronts.
        int sibling = None;
        for (int child = parent.FirstChild; child != None; child = groups[child].NextSibling)
        {
            if (child == widest || TryMerge(ref groups[child], ref parent, parent.Border))
                continue;
            parent.Waiting += (double)groups[child].Border * groups[child].Border;
            if (sibling == None || !TryMerge(ref groups[child], ref groups[sibling], parent.Border + 1))
                sibling = child;
        }
    }

    private static bool TryMerge(ref Group group, ref Group into, int border)
    {
        long added = (long)group.Pivots * (into.Pivots + border - group.Border) + (long)into.Pivots * (border - into.Border);
        long zeros = group.Zeros + into.Zeros + added;
        double waste = zeros * (StoredEntryTime + UpdateTime * (group.Pivots + into.Pivots + border));
        double height = (double)group.Pivots + into.Pivots + border;
        bool isStackFull = into.Waiting > LargeStack + StackPerFront * height * height;
        if (added > 0 && !isStackFull && waste > FrontTime + PassedEntryTime * group.Border * group.Border / 2)
            return false;
        group.Leader = into.Leader;
        into.Waiting += group.Waiting;
        (into.Pivots, into.Border, into.Zeros) = (into.Pivots + group.Pivots, border, zeros);
        return true;
    }

    // A leader is the last column of its group, so leaders ascend from children to parents.
    private static FrontPartition Number(Group[] groups, EliminationTree tree)
    {
        int size = groups.Length, count = 0;
        int[] parents = tree.Parents, subtree = new int[size], numbers = new int[size];
        for (int column = 0; column < size; column++)
        {
            if (groups[column].Leader != column)
                continue;
            count++;
            subtree[column]++;
            if (parents[column] != None)
                subtree[groups[parents[column]].Leader] += subtree[column];
        }

        // Each front takes the last number of its range, and its entry in subtree becomes the end of what is left for children.
        int[] starts = new int[count + 1], childCounts = new int[count], order = new int[size];
        for (int column = size - 1, rootsEnd = count; column >= 0; column--)
        {
            if (groups[column].Leader != column)
                continue;
            int parent = parents[column] == None ? None : groups[parents[column]].Leader;
            ref int end = ref parent == None ? ref rootsEnd : ref subtree[parent];
            numbers[column] = end - 1;
            end -= subtree[column];
            subtree[column] = numbers[column];
            starts[numbers[column]] = groups[column].Pivots;
            if (parent != None)
                childCounts[numbers[parent]]++;
        }
        for (int front = 1; front <= count; front++)
            starts[front] += starts[front - 1];
        for (int column = size - 1; column >= 0; column--)
            order[--starts[numbers[groups[column].Leader]]] = tree.Order[column];
        return new FrontPartition(order, starts, childCounts);
    }

    private struct Group
    {
        public int Leader, Pivots, Border, FirstChild, NextSibling;
        public long Zeros;

        /// <summary>The entries of the remainders that wait on the stack for this front.</summary>
        public double Waiting;
    }
}
