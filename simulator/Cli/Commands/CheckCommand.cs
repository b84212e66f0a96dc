using System.CommandLine;
using System.Text;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Checking;
using Basepoint.Tables.Sheets;

namespace Basepoint.Cli.Commands;

internal sealed class CheckCommand : CliCommand
{
    private const int MostMegabytes = 1;

    private readonly CaseArgument source;
    private readonly Option<string?> outputs;
    private readonly Option<double?> tolerance;
    private readonly SolvingOptions solving;

    public CheckCommand()
        : base("check", "Judge a dispatch of your own, and set it against the optimum", "check walters-3 --outputs 300,400,150")
    {
        source = new CaseArgument(this, CaseUse.Dispatch);
        outputs = Add(Options.Text("--outputs", "LIST|FILE", "Each unit's output in MW, in the case's order, or a file that holds them (required)"));
        tolerance = Add(Options.Power("--tolerance", "By how much a constraint may be missed (default: 0.001, and less below 100 MW of capacity)", 0, FleetRules.MaxTotalMw));
        solving = new SolvingOptions(this, [], withSwarm: false);
        PassOver("the optimum always comes from the default solver", "--solver", "--seed", "--population", "--iterations", "--evaluations", "--constraints", "--repeat");
    }

    public override int Run(Invocation run)
    {
        CaseSource opened = source.Open(run);
        SolveRequest request = solving.Read(run, opened);
        double[] outputsMw = ReadOutputs(run.Get(outputs) ?? throw new BadInputException("check needs --outputs P1,P2,… or --outputs FILE"), opened.Fleet);
        (DispatchProblem problem, DispatchResult optimum) = Solvers.FindOptimum(opened.Fleet, request);
        var judgement = new Judgement(problem, outputsMw, run.Get(tolerance) ?? Judgement.DefaultToleranceMw(opened.Fleet));
        var report = new CheckReport(request, judgement, new Optimum(request, optimum));
        run.Report(report.WriteMembers, report.Print);
        return judgement.IsFeasible ? ExitCode.Done : ExitCode.Unmet;
    }

    private static string ReadText(string path)
    {
        byte[] file = InputFile.Read(path, MostMegabytes);
        return !SheetFile.IsWorkbook(file) ? Encoding.UTF8.GetString(TextFile.ToUtf8(file))
            : SheetFile.Read(file, path) is var sheets && (sheets.Count == 1 ? sheets[0] : sheets.Named("outputs") ?? sheets.Named("dispatch")) is { } sheet ? sheet.ToTabbedText()
            : throw new BadInputException($"{path}: the outputs may be on any of the sheets {sheets.ListNames()}; name theirs Outputs");
    }

    private static double[] ReadOutputs(string given, Fleet fleet)
    {
        bool isFile = Path.Exists(given) || (!given.Any(",;\t\n".Contains) && given.Any(letter => char.IsLetter(letter) && !"eEkKmMwW".Contains(letter)));
        string text = isFile ? ReadText(given) : given;
        try
        {
            return OutputsReader.Read(text, fleet.Ids);
        }
        catch (InvalidDataException fault)
        {
            throw new BadInputException(isFile ? $"{given}: {fault.Message}" : "--outputs: " + fault.Message.Replace("line 1, ", ""), fault);
        }
    }
}
