using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Fronts.Evolution;
using Basepoint.Studies.Fronts.Exact;

namespace Basepoint.Studies.Fronts;

/// <summary>The methods that find a front, by name.</summary>
internal static class FrontSolver
{
    public static string[] Names => ["exact", "nsga2", "mopso", "hybrid"];

    /// <param name="fleet">The units.</param>
    /// <param name="demandMw">The load, without losses.</param>
    /// <param name="reserveMw">The spinning reserve to keep.</param>
    /// <param name="options">Its objective names the emission: "emission", or "emission:NAME".</param>
    /// <param name="points">The most points to return, 2 or more.</param>
    /// <exception cref="InvalidDataException">The fleet does not emit that, or the method is unknown.</exception>
    public static Front Solve(Fleet fleet, double demandMw, double reserveMw, SolverOptions options, int points)
    {
        var problem = new FrontProblem(fleet, demandMw, reserveMw, options.Objective);
        if (Enumerable.Range(0, fleet.UnitCount).Any(new DispatchProblem(fleet).IsStranded))
        {
            return new Front([], [], 0);
        }

        if (options.Solver == "exact")
        {
            return new ExactFront(problem, options).Find(points);
        }

        var space = new SlackUnitSpace(problem, options);
        List<FrontPoint> found = options.Solver switch
        {
            "nsga2" => new Nsga2(space).Run(Or(options.Population, Nsga2.Population), Or(options.Iterations, Nsga2.Iterations)),
            "mopso" => new Mopso(space, Math.Max(Mopso.RepositorySize, points)).Run(Or(options.Population, Mopso.Population), Or(options.Iterations, Mopso.Iterations)),
            "hybrid" => new Hybrid(space).Run(Or(options.Population, Hybrid.Population), Or(options.Iterations, Hybrid.Iterations)),
            _ => throw new InvalidDataException($"solver '{options.Solver}' is unknown: use {string.Join(", ", Names)}"),
        };
        return new Front(Spread.Choose(Domination.BestFeasible(found), points), [], space.Evaluations);

        static int Or(int given, int papers) => given > 0 ? given : papers;
    }
}
