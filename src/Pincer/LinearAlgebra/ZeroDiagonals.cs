using Pincer.Common;

namespace Pincer.LinearAlgebra;

/// <summary>
/// Mends an order so that an unknown with a zero diagonal comes after a neighbour of its own, whose elimination fills the
/// diagonal, or next to another such unknown, with which it makes a 2 by 2 pivot. Pivoting would delay it about as far each time.
/// </summary>
internal static class ZeroDiagonals
{
    private enum State : byte
    {
        Ahead,
        Waiting,
        Free,
        Claimed,
    }

    public static int[] Postpone(AdjacencyGraph graph, int[] order, bool[] isZero)
    {
        if (!isZero.AsSpan(0, graph.Size).Contains(true))
            return order;
        var states = Scratch.Rent<State>(graph.Size);
        int[] mended = Scratch.Rent<int>(graph.Size), neighboursAhead = Scratch.Rent<int>(graph.Size);
        int count = 0;
        foreach (int unknown in order)
        {
            int free = -1, waiting = -1, ahead = 0;
            foreach (int neighbour in graph[unknown])
            {
                State state = states[neighbour];
                if (state == State.Ahead)
                    ahead++;
                else if (state == State.Free && (free < 0 || neighboursAhead[neighbour] < neighboursAhead[free]))
                    free = neighbour;
                else if (state == State.Waiting && (waiting < 0 || neighboursAhead[neighbour] < neighboursAhead[waiting]))
                    waiting = neighbour;
                neighboursAhead[neighbour]--;
            }
            neighboursAhead[unknown] = ahead;

            // Of several partners, the one with the fewest other chances is taken.
            if (waiting >= 0)
            {
                Place(unknown, State.Claimed);
                Place(waiting, State.Claimed);
            }
            else if (isZero[unknown] && free >= 0)
            {
                states[free] = State.Claimed;
                Place(unknown, State.Claimed);
            }
            else if (isZero[unknown] && ahead > 0)
            {
                states[unknown] = State.Waiting;
            }
            else
            {
                Place(unknown, State.Free);
            }
            if (waiting < 0)
                continue;
            foreach (int neighbour in graph[unknown])
            {
                if (states[neighbour] == State.Waiting && neighboursAhead[neighbour] == 0)
                    Place(neighbour, State.Claimed);
            }
        }
        return mended;

        void Place(int unknown, State state)
        {
            states[unknown] = state;
            mended[count++] = unknown;
        }
    }
}
