using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Methods;

namespace Basepoint.Cli.Input;

/// <summary>The options that all solving commands share.</summary>
internal sealed class SolvingOptions
{
    private readonly Option<double?>? demand;
    private readonly Option<double?>? reserve;
    private readonly Option<string?>? objective;
    private readonly Option<string?>? emissionPrice;
    private readonly Option<string?>? solver;
    private readonly Option<string?>? constraints;
    private readonly Option<int?>? seed;
    private readonly Option<int?>? population;
    private readonly Option<int?>? iterations;
    private readonly Option<int?>? evaluations;
    private readonly Option<double?>? gap;
    private readonly Option<double?> timeLimit;
    private readonly string[] solvers;
    private readonly SolverOptions? usual;

    /// <param name="command">The command that takes them.</param>
    /// <param name="solvers">The choices of --solver, default first; empty to leave the option out.</param>
    /// <param name="withDemand">False for a command whose demand comes from elsewhere.</param>
    /// <param name="withSwarm">False for a command that runs no swarm of the user's.</param>
    /// <param name="withConstraints">True to take --constraints even without all the choices of --solver.</param>
    /// <param name="withObjective">False for a command whose objective is not the user's to choose.</param>
    /// <param name="isDispatch">False for a command with no reserve and no bound.</param>
    /// <param name="usual">The gap and the time limit of a command that has its own.</param>
    public SolvingOptions(
        CliCommand command, string[] solvers, bool withDemand = true, bool withSwarm = true, bool withConstraints = false, bool withObjective = true, bool isDispatch = true,
        SolverOptions? usual = null)
    {
        const double MostMw = FleetRules.MaxTotalMw;
        this.solvers = solvers;
        this.usual = usual;
        string usualGap = usual is null ? "1e-7" : NumberText.Format(usual.Gap);
        string usualSeconds = usual is null ? "10, but none for a named swarm" : NumberText.Format(usual.TimeLimitSeconds);
        demand = withDemand ? command.Add(Options.Power("--demand", "The load, without losses (default: the case's demandMw)", -MostMw, MostMw)) : null;
        reserve = isDispatch ? command.Add(Options.Power("--reserve", "The spinning reserve to keep (default: the case's reserveMw)", 0, MostMw)) : null;
        objective = withObjective ? command.Add(Options.Text("--objective", "NAME", "What to minimise, default first: fuel, loss, emission, emission:NAME, combined")) : null;
        emissionPrice = withObjective ? command.Add(Options.Text("--emission-price", "RULE", "For combined, default first: max-max, interpolated, per-unit, or prices such as NOx=43.15,SOx=1.2")) : null;
        solver = solvers.Length > 0 ? command.Add(Options.Choice("--solver", "NAME", "The method, default first", solvers)) : null;
        if (withConstraints || solvers.SequenceEqual(Solvers.Names))
        {
            constraints = command.Add(Options.Choice("--constraints", "HOW", "How a named swarm meets the balance, default first", ["repair", "penalty"]));
        }

        if (withSwarm)
        {
            seed = command.Add(Options.Whole("--seed", "N", "The same seed gives the same answer (default: 1)", int.MinValue));
            population = command.Add(Options.Whole("--population", "N", "The size of the swarm (default: the method's own)", 3, 10_000));
            iterations = command.Add(Options.Whole("--iterations", "N", "The iterations of a named swarm (default: its paper's)", 1));
            evaluations = command.Add(Options.Whole("--evaluations", "N", "The most dispatches to evaluate (default: no cap)", 1));
        }

        gap = isDispatch ? command.Add(Options.Number("--gap", "SHARE", $"The relative distance from the bound that counts as optimal (default: {usualGap})", 0, 1)) : null;
        timeLimit = command.Add(Options.Number("--time-limit", "S", $"When to settle for the best so far (default: {usualSeconds})", 0, 1e9));
    }

    /// <exception cref="BadInputException">Neither the command line nor the case gives a demand.</exception>
    public SolveRequest Read(Invocation run, CaseSource source)
    {
        Fleet fleet = source.Fleet;
        double? demandMw = demand is null ? fleet.DemandMw : run.Get(demand) ?? (fleet.HasDemand ? fleet.DemandMw : null);
        SolverOptions options = ReadOptions(run);
        bool usesPenalty = constraints is not null && run.Get(constraints) == "penalty";
        if (usesPenalty && solver is not null && NamedMethod.Find(options.Solver) is null)
        {
            throw new BadInputException($"--constraints penalty is for a named swarm, not {options.Solver}; add one, such as --solver gwo");
        }

        if (solvers.SequenceEqual(Solvers.Names))
        {
            run.NoteIgnored($"the solver {options.Solver} has no use for it", IdleOptions(options.Solver));
        }

        double loadMw = demandMw ?? throw new BadInputException($"{source.Label}: the case has no demandMw; give the load with --demand MW");
        if (fleet.ReportsInKw && Get(run, demand) > 10 * fleet.MaxMw.Sum())
        {
            run.Note($"--demand is in MW unless it says otherwise, as in {NumberText.Rounded(loadMw)}kW");
        }

        // Over a profile, the share of the load is added for each interval.
        double shareMw = demand is null ? 0 : fleet.ReserveLoadShare * Math.Max(0, loadMw);
        return new SolveRequest(options, loadMw, (Get(run, reserve) ?? fleet.ReserveMw) + shareMw, usesPenalty);
    }

    public SolverOptions ReadOptions(Invocation run)
    {
        SolverOptions options = usual?.Copy() ?? new SolverOptions();
        options.Solver = solver is null ? options.Solver : run.Get(solver) ?? solvers[0];
        options.Objective = Get(run, objective) ?? options.Objective;
        options.EmissionPrice = Get(run, emissionPrice) ?? options.EmissionPrice;
        options.Seed = Get(run, seed) ?? options.Seed;
        options.Population = Get(run, population) ?? options.Population;
        options.Iterations = Get(run, iterations) ?? options.Iterations;
        options.MaxEvaluations = Get(run, evaluations) ?? options.MaxEvaluations;
        options.Gap = Get(run, gap) ?? options.Gap;

        // To the library 0 means its default, but a user who types it wants the first answer.
        options.TimeLimitSeconds = run.Get(timeLimit) is { } seconds ? Math.Max(seconds, 1e-9) : options.TimeLimitSeconds;
        if (Get(run, emissionPrice) is not null && options.Objective != "combined")
        {
            run.Error.WriteLine("basepoint: --emission-price counts only with --objective combined");
        }

        return options;
    }

    private static string[] IdleOptions(string solver) => solver switch
    {
        "exact" => ["--seed", "--population", "--iterations"],
        "auto" => ["--iterations"],
        _ => ["--gap"],
    };

    private static T? Get<T>(Invocation run, Option<T>? option) => option is null ? default : run.Get(option);
}
