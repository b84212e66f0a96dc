namespace Basepoint.Studies.Planning;

/// <summary>What a plan minimises, and when the search ends.</summary>
internal sealed record PlanOptions
{
    /// <summary>As for one dispatch. With <c>fuel</c> and <c>combined</c> all other costs count too; with an emission or the loss they do not.</summary>
    public string Objective { get; init; } = "fuel";

    public string EmissionPrice { get; init; } = "max-max";

    /// <summary>The relative distance from the optimum within which a plan counts as proven.</summary>
    public double Gap { get; init; } = 1e-3;

    /// <summary>When to settle for the best plan so far.</summary>
    public double TimeLimitSeconds { get; init; } = 30;
}
