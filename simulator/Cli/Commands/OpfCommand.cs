using System.CommandLine;
using System.Diagnostics;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Network.Flow;
using Basepoint.Network.Matpower;
using Basepoint.Network.Model;
using Basepoint.Network.Opf;
using Basepoint.Solving;

namespace Basepoint.Cli.Commands;

internal sealed class OpfCommand : CliCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A MATPOWER case of version 2" };
    private readonly Option<bool> flowOnly;
    private readonly Option<bool> reactiveLimits;
    private readonly OpfOptions optimising;

    public OpfCommand()
        : base("opf", "AC optimal power flow of a MATPOWER network, or its power flow alone", "opf case_ieee30.m --setting annrose-30 --objective loss")
    {
        Add(file);
        flowOnly = Add(Options.Flag("--flow-only", "Solve the file's own schedule, and optimise nothing"));
        reactiveLimits = Add(Options.Flag("--reactive-limits", "With --flow-only: a generator at its reactive limit lets its voltage go"));
        optimising = new OpfOptions(this);
    }

    public override int Run(Invocation run)
    {
        string path = run.Get(file)!;
        PowerNetwork network = MatpowerReader.Read(InputFile.Read(path), path);
        foreach (string note in network.Notes)
        {
            run.Note(note);
        }

        NetworkReport report = run.Get(flowOnly) ? Flow(run, network) : Optimise(run, network);
        if (run.Json)
        {
            run.WriteJson(report.WriteMembers);
        }
        else
        {
            report.Print(run);
        }

        return report.Exit;
    }

    private static NetworkReport Search(Invocation run, OpfProblem problem, SolverOptions options)
    {
        long start = Stopwatch.GetTimestamp();
        OpfResult result = OpfSolver.Solve(problem, options, run.Stopping);
        if (result.WasCutShort && !result.Answer.Audit.IsFeasible)
        {
            run.Error.WriteLine("basepoint: the search was cut short before it met every limit; a longer --time-limit or more --evaluations may meet them");
        }

        return new NetworkReport(problem.Network, result.Answer.Point, result.Answer.Audit, Stopwatch.GetElapsedTime(start)) { Search = (problem, options, result) };
    }

    private NetworkReport Flow(Invocation run, PowerNetwork network)
    {
        if (optimising.FirstGiven(run) is { } name)
        {
            throw new BadInputException($"{name} cannot go with --flow-only, which optimises nothing");
        }

        long start = Stopwatch.GetTimestamp();
        var flow = new PowerFlow(network);
        OperatingPoint point = flow.Solve(run.Get(reactiveLimits));
        TimeSpan time = Stopwatch.GetElapsedTime(start);
        return new NetworkReport(network, point, new Audit(network, point), time) { Iterations = flow.Iterations };
    }

    private NetworkReport Optimise(Invocation run, PowerNetwork network)
    {
        run.NoteIgnored("it is for --flow-only; an optimal power flow always keeps those limits", "--reactive-limits");
        (OpfProblem problem, SolverOptions options) = optimising.Read(run, network);
        foreach (string note in network.Omissions.Concat(problem.Units?.Omissions() ?? []))
        {
            run.Error.WriteLine("basepoint: " + Show.Text(note));
        }

        return Search(run, problem, options);
    }
}
