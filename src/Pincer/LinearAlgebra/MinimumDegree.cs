using Pincer.Common;

namespace Pincer.LinearAlgebra;

/// <summary>
/// The approximate minimum degree ordering of Amestoy, Davis and Duff (1996), with dense rows last. An eliminated unknown
/// becomes an <i>element</i> that stands for the clique of its neighbours; unknowns with the same neighbours become one.
/// </summary>
internal sealed class MinimumDegree
{
    private const int None = -1;

    private readonly Vertex[] vertices;
    private readonly int[] firstOfScore;
    private readonly int[] firstOfHash;
    private readonly int[] order;
    private int[] lists;
    private int used;
    private int ordered;
    private int sparseCount;
    private int leastScore;
    private long stamp = 1;

    private MinimumDegree(AdjacencyGraph graph)
    {
        int size = sparseCount = graph.Size;
        vertices = Scratch.Rent<Vertex>(size);
        order = Scratch.Rent<int>(size);
        firstOfScore = Scratch.Rent<int>(size + 1);
        firstOfHash = Scratch.Rent<int>((int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Min(size, 4096)));
        firstOfScore.AsSpan().Fill(None);
        firstOfHash.AsSpan().Fill(None);
        lists = Scratch.RentUninitialized<int>(checked(graph.Neighbours.Length + 3 * size));

        int dense = Math.Max(16, (int)(5 * Math.Sqrt(size)));
        for (int unknown = size - 1; unknown >= 0; unknown--)
        {
            if (graph[unknown].Length > dense)
                order[--sparseCount] = unknown;
            else
                vertices[unknown].Weight = 1;
        }
        for (int unknown = size - 1; unknown >= 0; unknown--)
        {
            ref Vertex vertex = ref vertices[unknown];
            if (vertex.Weight == 0)
                continue;
            vertex.Start = used;
            foreach (int neighbour in graph[unknown])
            {
                if (vertices[neighbour].Weight != 0)
                    lists[used++] = neighbour;
            }
            vertex.Degree = vertex.Length = used - vertex.Start;
            vertex.NextMember = unknown;
            Enlist(unknown, 0);
        }
    }

    /// <summary>The unknowns in the order of their elimination.</summary>
    public static int[] Order(AdjacencyGraph graph, Deadline deadline)
    {
        var state = new MinimumDegree(graph);
        for (int step = 1; state.ordered < state.sparseCount; step++)
        {
            if (step % 128 == 0)
                deadline.ThrowIfPassed();
            state.EliminateNext();
        }
        return state.order;
    }

    private void EliminateNext()
    {
        while (firstOfScore[leastScore] == None)
            leastScore++;
        int pivot = firstOfScore[leastScore];
        ref Vertex element = ref vertices[pivot];
        Delist(ref element);
        Emit(pivot);
        Span<int> clique = FormElement(ref element);
        MeasureOverlaps(clique);
        foreach (int member in clique)
            Prune(member, pivot);
        stamp += vertices.Length + 1;
        foreach (int member in clique)
            MergeTwins(member);

        int kept = 0;
        foreach (int member in clique)
        {
            ref Vertex vertex = ref vertices[member];
            if (vertex.Weight == 0)
                continue;
            vertex.Weight = -vertex.Weight;
            vertex.Degree = Math.Min(vertex.Degree + element.Degree, sparseCount - ordered) - vertex.Weight;
            Enlist(member, element.Degree - vertex.Weight);
            clique[kept++] = member;
        }
        element.Length = kept;
        used = element.Start + kept;
    }

    // Joins the pivot's neighbours and the members of its elements, which it absorbs. A negative weight marks a member.
    private Span<int> FormElement(ref Vertex pivot)
    {
        if (used + pivot.Degree > lists.Length)
            Compact();
        int start = used, weight = 0;
        Span<int> own = lists.AsSpan(pivot.Start, pivot.Length);
        foreach (int absorbed in own[..pivot.Elements])
        {
            ref Vertex element = ref vertices[absorbed];
            weight += Collect(lists.AsSpan(element.Start, element.Length));
            element.Length = 0;
        }
        weight += Collect(own[pivot.Elements..]);
        (pivot.Start, pivot.Length, pivot.Degree) = (start, used - start, weight);
        return lists.AsSpan(start, used - start);
    }

    private int Collect(ReadOnlySpan<int> candidates)
    {
        int weight = 0;
        foreach (int candidate in candidates)
        {
            ref Vertex vertex = ref vertices[candidate];
            if (vertex.Weight <= 0)
                continue;
            weight += vertex.Weight;
            vertex.Weight = -vertex.Weight;
            lists[used++] = candidate;
            Delist(ref vertex);
        }
        return weight;
    }

    // Leaves in each element that touches the clique its weight outside the clique, as Mark - stamp.
    private void MeasureOverlaps(ReadOnlySpan<int> clique)
    {
        foreach (int member in clique)
        {
            ref Vertex vertex = ref vertices[member];
            foreach (int index in lists.AsSpan(vertex.Start, vertex.Elements))
            {
                ref Vertex element = ref vertices[index];
                element.Mark = (element.Mark < stamp ? stamp + element.Degree : element.Mark) + vertex.Weight;
            }
        }
    }

    // Drops from a member's list what the new element covers, and bounds its degree outside that element.
    private void Prune(int member, int pivot)
    {
        ref Vertex vertex = ref vertices[member];
        Span<int> list = lists.AsSpan(vertex.Start, vertex.Length);
        int kept = 0, hash = 0;
        long degree = 0;
        foreach (int index in list[..vertex.Elements])
        {
            ref Vertex element = ref vertices[index];
            if (element.Mark == stamp)
                element.Length = 0;
            if (element.Length == 0)
                continue;
            degree += element.Mark - stamp;
            hash += list[kept++] = index;
        }
        int elements = kept;
        foreach (int index in list[vertex.Elements..])
        {
            int weight = vertices[index].Weight;
            if (weight <= 0)
                continue;
            degree += weight;
            hash += list[kept++] = index;
        }
        if (kept == 0)
        {
            // All its neighbours are in the clique, so it follows the pivot at no cost.
            vertices[pivot].Degree += vertex.Weight;
            vertex.Length = 0;
            Emit(member);
            return;
        }

        // The pivot or an absorbed element has left the list, so there is room.
        list[kept] = list[elements];
        list[elements] = pivot;
        (vertex.Elements, vertex.Length, vertex.Degree) = (elements + 1, kept + 1, (int)Math.Min(vertex.Degree, degree));
        vertex.Previous = hash & (firstOfHash.Length - 1);
        vertex.Next = firstOfHash[vertex.Previous];
        firstOfHash[vertex.Previous] = member;
    }

    private void MergeTwins(int member)
    {
        if (vertices[member].Weight == 0)
            return;
        ref int bucket = ref firstOfHash[vertices[member].Previous];
        for (int first = bucket; first != None && vertices[first].Next != None; first = vertices[first].Next)
        {
            ref Vertex vertex = ref vertices[first];
            if (vertex.Weight == 0)
                continue;
            foreach (int index in lists.AsSpan(vertex.Start, vertex.Length))
                vertices[index].Mark = stamp;
            for (int second = vertex.Next; second != None; second = vertices[second].Next)
            {
                ref Vertex twin = ref vertices[second];
                if (twin.Length != vertex.Length || !IsAllMarked(lists.AsSpan(twin.Start, twin.Length)))
                    continue;
                vertex.Weight += twin.Weight;
                twin.Weight = twin.Length = 0;
                (vertex.NextMember, twin.NextMember) = (twin.NextMember, vertex.NextMember);
            }
            stamp++;
        }
        bucket = None;
    }

    private bool IsAllMarked(ReadOnlySpan<int> list)
    {
        foreach (int index in list)
        {
            if (vertices[index].Mark != stamp)
                return false;
        }
        return true;
    }

    private void Emit(int leader)
    {
        vertices[leader].Weight = 0;
        int member = leader;
        do
            order[ordered++] = member = vertices[member].NextMember;
        while (member != leader);
    }

    // Neighbours that are already joined to one another cause no fill. Such a score, after Rothberg and Eisenstat (1998),
    // saves about a quarter of the work on meshes and bands.
    private void Enlist(int index, double joined)
    {
        ref Vertex vertex = ref vertices[index];
        double degree = vertex.Degree;
        vertex.Score = (int)Math.Sqrt((degree * degree - joined * joined) / Math.Sqrt(vertex.Weight));
        (vertex.Previous, vertex.Next) = (None, firstOfScore[vertex.Score]);
        if (vertex.Next != None)
            vertices[vertex.Next].Previous = index;
        firstOfScore[vertex.Score] = index;
        leastScore = Math.Min(leastScore, vertex.Score);
    }

    private void Delist(ref Vertex vertex)
    {
        if (vertex.Next != None)
            vertices[vertex.Next].Previous = vertex.Previous;
        if (vertex.Previous != None)
            vertices[vertex.Previous].Next = vertex.Next;
        else
            firstOfScore[vertex.Score] = vertex.Next;
    }

    // The live lists never outgrow the graph they began as, so an array of the same length has room again.
    private void Compact()
    {
        int[] compact = Scratch.RentUninitialized<int>(lists.Length);
        used = 0;
        foreach (ref Vertex vertex in vertices.AsSpan())
        {
            lists.AsSpan(vertex.Start, vertex.Length).CopyTo(compact.AsSpan(used));
            vertex.Start = used;
            used += vertex.Length;
        }
        lists = compact;
    }

    private struct Vertex
    {
        // An unknown lists its elements and then its neighbours; an element lists its members, or nothing once absorbed.
        public int Start, Length, Elements;

        // How many unknowns this one stands for, and a ring of them. Zero once it is merged or eliminated.
        public int Weight, NextMember;

        // For an element, the weight of its members.
        public int Degree;

        // Links among those of one score. While in the clique: the hash, and the next with that hash.
        public int Score, Previous, Next;
        public long Mark;
    }
}
