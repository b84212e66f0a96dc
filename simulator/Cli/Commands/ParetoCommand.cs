using System.CommandLine;
using System.Diagnostics;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Fronts;

namespace Basepoint.Cli.Commands;

internal sealed class ParetoCommand : CliCommand
{
    private readonly CaseArgument source;
    private readonly Option<int?> points;
    private readonly Option<string?> pollutant;
    private readonly SolvingOptions solving;
    private readonly ExportOptions exporting;

    public ParetoCommand()
        : base("pareto", "Find the front of fuel cost against emission", "pareto sundaram-6-valve --points 20 --plot front.svg")
    {
        source = new CaseArgument(this, CaseUse.Study);
        points = Add(Options.Whole("--points", "N", "The most points to report (default: 20)", 2, 1000));
        pollutant = Add(Options.Text("--pollutant", "NAME", "The emission to weigh against cost (default: all pollutants added up)"));
        solving = new SolvingOptions(this, [.. FrontSolver.Names, "auto"], withObjective: false);
        PassOver("a front weighs fuel cost against the emission of --pollutant", "--objective", "--emission-price");
        PassOver("each method meets the balance in its own way", "--constraints");
        PassOver("it finds one front", "--repeat");
        exporting = new ExportOptions(this, "the front", "a row for each point");
    }

    public override int Run(Invocation run)
    {
        CaseSource opened = source.Open(run);
        string? named = ReadPollutant(run, opened);
        SolveRequest request = solving.Read(run, opened);
        request.Options.Solver = request.Options.Solver == "auto" ? "exact" : request.Options.Solver;
        run.NoteIgnored($"the solver {request.Options.Solver} has no use for it", request.Options.Solver == "exact" ? "--iterations" : "--gap");
        request.Options.Objective = named is null ? "emission" : "emission:" + named;
        Exports exports = exporting.Read(run, opened.Label, opened.LossesPath);

        long start = Stopwatch.GetTimestamp();
        Front front = FrontSolver.Solve(opened.Fleet, request.DemandMw, request.ReserveMw, request.Options, run.Get(points) ?? 20);
        if (front.Status == DispatchStatus.Unmet)
        {
            return ReportUnmet(run, opened.Fleet, request);
        }

        string emitted = named ?? string.Join(" + ", opened.Fleet.Fuels.Pollutants);
        var report = new FrontReport(opened.Fleet, request, emitted, front, Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        run.Report(report.WriteMembers, report.Print);
        exports.Csv(report.Tabulate);
        exports.Plot(report.Draw);
        return ExitCode.Done;
    }

    /// <summary>Prints the nearest dispatch, as solve would.</summary>
    private static int ReportUnmet(Invocation run, Fleet fleet, SolveRequest request)
    {
        long start = Stopwatch.GetTimestamp();
        SolveRequest nearest = request with { Options = new SolverOptions { TimeLimitSeconds = request.Options.TimeLimitSeconds } };
        DispatchSolver solver = Solvers.Create(fleet, nearest);
        var result = new DispatchResult(fleet);
        solver.Solve(request.DemandMw, request.ReserveMw, result);
        if (result.Status != DispatchStatus.Unmet)
        {
            throw new InvalidOperationException($"{request.Options.Solver} found no feasible dispatch, though there is one; give it longer, or use --solver exact");
        }

        var report = new DispatchReport(solver.Planner.Problem, nearest, result, Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        run.Error.WriteLine("basepoint: no dispatch is feasible, so there is no front; this is the nearest");
        if (run.Json)
        {
            run.WriteJson(json =>
            {
                report.WriteMembers(json);
                json.WriteNumbers("points", []);
                json.WriteNull("compromise");
            });
        }
        else
        {
            report.Print(run);
        }

        return report.Exit;
    }

    /// <returns>The pollutant as the case spells it; null for all.</returns>
    private string? ReadPollutant(Invocation run, CaseSource opened)
    {
        string[] known = opened.Fleet.Fuels.Pollutants;
        if (known.Length == 0)
        {
            throw new BadInputException($"{opened.Label}: the case has no emissions, so there is nothing to weigh against cost; give its fuels \"emissions\", as in ruta-10");
        }

        if (run.Get(pollutant) is not { } name)
        {
            return null;
        }

        return known.ElementAtOrDefault(PriceList.IndexOf(name, known)) ?? throw new BadInputException($"{opened.Label}: --pollutant: {PriceList.NoSuch(name, known)}");
    }
}
