using System.Runtime.CompilerServices;

namespace Basepoint.Studies.Scheduling.Search;

/// <summary>A number for each unit of a group. A pair leaves the third at 0.</summary>
[InlineArray(3)]
internal struct Triple
{
    private double first;
}

/// <summary>The cheapest ways found for a group of units to arrive in one interval, cheapest first.</summary>
internal sealed class Beam
{
    private const int Width = 24;

    /// <summary>One more than the width, for the way that changes nothing.</summary>
    private readonly Way[] ways = new Way[Width + 1];

    public int Count { get; private set; }

    /// <summary>A way must cost less than this to be kept.</summary>
    public double Threshold => Count < Width ? double.PositiveInfinity : ways[Width - 1].Cost;

    public ref readonly Way this[int index] => ref ways[index];

    public void Clear() => Count = 0;

    public void Offer(in Way way)
    {
        if (way.Cost < Threshold)
        {
            Count = Math.Min(Count, Width - 1);
            Keep(way);
        }
    }

    /// <summary>Adds a way whatever it costs. Call it once, after all offers.</summary>
    public void Keep(in Way way)
    {
        int at = Count++;
        for (; at > 0 && ways[at - 1].Cost > way.Cost; at--)
        {
            ways[at] = ways[at - 1];
        }

        ways[at] = way;
    }

    /// <summary>The cheapest way whose outputs are all within the ranges; -1 if there is none.</summary>
    public int FirstWithin(in Triple lowMw, in Triple highMw)
    {
        for (int index = 0; index < Count; index++)
        {
            ref readonly Triple mw = ref ways[index].OutputsMw;
            if (mw[0] >= lowMw[0] & mw[0] <= highMw[0] & mw[1] >= lowMw[1] & mw[1] <= highMw[1] & mw[2] >= lowMw[2] & mw[2] <= highMw[2])
            {
                return index;
            }
        }

        return -1;
    }

    /// <param name="outputsMw">The group's outputs.</param>
    /// <param name="cost">Of all intervals so far.</param>
    /// <param name="before">Its place in the beam of the interval before.</param>
    internal readonly struct Way(Triple outputsMw, double cost, int before)
    {
        public readonly Triple OutputsMw = outputsMw;
        public readonly double Cost = cost;
        public readonly int Before = before;
    }
}
