namespace Basepoint.Solving;

/// <summary>What a <see cref="DispatchSolver"/> minimises, and how. The solver reads these once, when it is built.</summary>
public sealed class SolverOptions
{
    /// <summary><c>auto</c>, <c>exact</c>, <c>gwo</c> or <c>mfo-bat</c>.</summary>
    public string Solver { get; set; } = "auto";

    /// <summary><c>fuel</c>, <c>loss</c>, <c>emission</c> (all pollutants added up), <c>emission:NAME</c> or <c>combined</c>.</summary>
    public string Objective { get; set; } = "fuel";

    /// <summary>For <c>combined</c>: <c>max-max</c>, <c>interpolated</c>, <c>per-unit</c>, or prices such as <c>NOx=43.15,SOx=1.2</c>.</summary>
    public string EmissionPrice { get; set; } = "max-max";

    /// <summary>The same seed gives the same answer, unless the time limit ends the search.</summary>
    public int Seed { get; set; } = 1;

    /// <summary>The size of the swarm, from 3 to 10,000; 0 for the method's own.</summary>
    public int Population { get; set; }

    /// <summary>The iterations of a named swarm; 0 for those of its paper.</summary>
    public int Iterations { get; set; }

    /// <summary>The most dispatches to evaluate; 0 for no cap. A named swarm keeps it exactly, the others to within a slice of work.</summary>
    public long MaxEvaluations { get; set; }

    /// <summary>The relative distance from the optimum within which an answer counts as proven.</summary>
    public double Gap { get; set; } = 1e-7;

    /// <summary>When to settle for the best answer so far. 0 means 10 seconds, but no limit for a named swarm.</summary>
    public double TimeLimitSeconds { get; set; }
}
