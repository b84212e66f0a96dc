namespace Basepoint.Model;

/// <summary>Solar, wind or any source whose available power the weather decides.</summary>
internal sealed class Renewable : Resource
{
    public double MaxMw;

    /// <summary>Negative for a subsidy.</summary>
    public double CostPerMwh;

    /// <summary>False if the plant must take all that is available.</summary>
    public bool Curtailable = true;

    /// <summary>The share of its output that may vanish at once, and so needs reserve.</summary>
    public double DropShare;

    public override ResourceKind Kind => ResourceKind.Renewable;

    public override double LowestMw => 0;

    public override double HighestMw => MaxMw;
}
