using Basepoint.Solving;

namespace Basepoint.Studies.Fronts;

/// <summary>A dispatch with its two objectives, both per hour.</summary>
internal sealed class FrontPoint(double[] outputsMw, double fuelCost, double emission, double missMw = 0)
{
    public double[] OutputsMw { get; } = outputsMw;

    public double FuelCost { get; } = fuelCost;

    public double Emission { get; } = emission;

    /// <summary>By how much it misses the balance and the reserve together; exactly 0 if it is feasible.</summary>
    public double MissMw { get; } = missMw;

    /// <summary>Null unless the exact method has bounded it.</summary>
    public Proof? Proof { get; set; }

    /// <summary>No worse in either objective, and better in one. A smaller miss comes before both, as in Deb's constrained domination.</summary>
    public bool Dominates(FrontPoint other) => MissMw != other.MissMw
        ? MissMw < other.MissMw
        : FuelCost <= other.FuelCost && Emission <= other.Emission && (FuelCost < other.FuelCost || Emission < other.Emission);
}

/// <summary>What is known of one point.</summary>
/// <param name="Gap">No feasible dispatch is better in both objectives by more than this share. At an end: in that end's objective alone.</param>
/// <param name="IsProven">True if that is within the gap asked for.</param>
/// <param name="IsNonConvex">True if it lies above the line between two other dispatches, so that no price on emission would choose it.</param>
internal sealed record Proof(double Gap, bool IsProven, bool IsNonConvex);

/// <summary>A stretch of the front without points.</summary>
/// <param name="From">The dispatch at its cheap end.</param>
/// <param name="To">The dispatch at its clean end.</param>
/// <param name="IsBreak">True if it is proven that the front jumps here; false if the search ended first, and left the stretch out.</param>
internal sealed record Stretch(FrontPoint From, FrontPoint To, bool IsBreak);

/// <summary>Feasible dispatches of which none dominates another.</summary>
/// <param name="Points">From the cheapest to the cleanest; empty if no feasible dispatch was found.</param>
/// <param name="Stretches">In the same order. Only the exact method knows of any.</param>
/// <param name="Evaluations">How many whole dispatches the search evaluated.</param>
internal sealed record Front(IReadOnlyList<FrontPoint> Points, IReadOnlyList<Stretch> Stretches, long Evaluations)
{
    public DispatchStatus Status =>
        Points.Count == 0 ? DispatchStatus.Unmet
        : Points.All(point => point.Proof?.IsProven == true) && Stretches.All(stretch => stretch.IsBreak) ? DispatchStatus.Optimal
        : DispatchStatus.Feasible;
}
