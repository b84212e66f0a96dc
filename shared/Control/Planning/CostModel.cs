namespace Basepoint.Control.Planning;

/// <summary>The units' incremental costs as straight lines, and the losses as a plane, around some outputs.</summary>
internal sealed class CostModel(double[] slope, double[] mwPerPrice, double[] delivery)
{
    /// <summary>The incremental cost at those outputs.</summary>
    public readonly double[] Slope = slope;

    /// <summary>How far a unit rises with the price: one over its curvature. Never negative, and 0 for one that must stay.</summary>
    public readonly double[] MwPerPrice = mwPerPrice;

    /// <summary>The delivery factor: the share of one more MW that reaches the load. Always positive.</summary>
    public readonly double[] Delivery = delivery;
}
