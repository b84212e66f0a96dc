using System;
using Basepoint.Numerics;

namespace Basepoint.Solving.Twins;

/// <summary>The nodes still to be searched, as a heap with the lowest bound on top.</summary>
internal sealed class NodeQueue
{
    private Node[] nodes = new Node[64];

    public int Length { get; private set; }

    public double LeastBound => Length > 0 ? nodes[0].Bound : Real.Huge;

    public void Add(Node node)
    {
        if (Length == nodes.Length)
        {
            var longer = new Node[2 * Length];
            Array.Copy(nodes, longer, Length);
            nodes = longer;
        }

        // Among equals the newest comes first, so that the search goes deep where the bound does not move.
        int at = Length++;
        for (; at > 0 && nodes[(at - 1) >> 1].Bound >= node.Bound; at = (at - 1) >> 1)
        {
            nodes[at] = nodes[(at - 1) >> 1];
        }

        nodes[at] = node;
    }

    public Node Take()
    {
        Node least = nodes[0];
        Node last = nodes[--Length];
        int at = 0;
        for (int child = 1; child < Length; at = child, child += child + 1)
        {
            child += child + 1 < Length && nodes[child + 1].Bound < nodes[child].Bound ? 1 : 0;
            if (nodes[child].Bound > last.Bound)
            {
                break;
            }

            nodes[at] = nodes[child];
        }

        nodes[at] = last;
        return least;
    }
}
