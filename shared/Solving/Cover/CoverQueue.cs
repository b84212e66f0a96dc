using Basepoint.Numerics;

namespace Basepoint.Solving.Cover;

/// <summary>The nodes that wait, the lowest bound first. Of equal bounds, the last to come is the first to go.</summary>
internal sealed class CoverQueue
{
    private CoverNode? first;

    public double LeastBound => first == null ? Real.Huge : first.Bound;

    public void Clear() => first = null;

    public CoverNode Pop()
    {
        CoverNode node = first!;
        first = node.Next;
        return node;
    }

    public void Push(CoverNode node)
    {
        CoverNode? before = null;
        for (node.Next = first; node.Next != null && node.Next.Bound < node.Bound; node.Next = node.Next.Next)
        {
            before = node.Next;
        }

        if (before == null)
        {
            first = node;
        }
        else
        {
            before.Next = node;
        }
    }
}
