using Basepoint.Studies.Planning.Curves;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>Peaks from a low to a high one, with the cost to go at the period's start if imports may reach the high one.</summary>
internal sealed class PeakRange(double lowMw, double highMw, Curve[] start)
{
    public double LowMw { get; set; } = lowMw;

    public double HighMw { get; } = highMw;

    public Curve[] Start { get; } = start;

    /// <summary>No route within the high peak costs less, before its peak charge.</summary>
    public double Value { get; set; }

    /// <summary>The widest beam that has been tried on it.</summary>
    public int SearchedWidth { get; set; }

    /// <summary>The cheapest route found within the high peak, before its peak charge. No proof can pass it.</summary>
    public double Reached { get; private set; } = double.PositiveInfinity;

    /// <summary>Takes in what a search forward has shown.</summary>
    public void Heed(double bound, Route? route) => (Value, Reached) = (Math.Max(Value, bound), Math.Min(Reached, route?.Value ?? Reached));
}
