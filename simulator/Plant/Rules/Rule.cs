namespace Basepoint.Plant.Rules;

/// <summary>A way in which plants are run without Basepoint. Each is load following, but for what it sets here.</summary>
/// <param name="Name">As reports give it.</param>
internal sealed record Rule(string Name)
{
    public static readonly Rule LoadFollowing = new("load-following");
    public static readonly Rule FixedOrder = new("fixed-order") { KeepsFileOrder = true };

    /// <summary>True to start and stop the sets in the order of the case; false to run the smallest that suffice.</summary>
    public bool KeepsFileOrder { get; private init; }

    /// <summary>The state of charge up to which a running set charges the batteries; 0 for never.</summary>
    public double ChargeToShare { get; private init; }

    /// <summary>True to stop no set before that charge is reached.</summary>
    public bool HoldsSets { get; private init; }

    /// <summary>The import that the batteries hold the plant to; null for none.</summary>
    public double? ShaveAboveMw { get; private init; }

    /// <summary>The share of the batteries' usable energy that is kept for that.</summary>
    public double KeptShare { get; private init; }

    /// <summary>Replaces the case's reserveMw.</summary>
    public double? ReserveMw { get; init; }

    public static Rule CycleCharging(double toShare, bool holdsSets) => new("cycle-charging") { ChargeToShare = toShare, HoldsSets = holdsSets };

    public static Rule PeakShaving(double aboveMw, double keptShare) => new("peak-shaving") { ShaveAboveMw = aboveMw, KeptShare = keptShare };
}
