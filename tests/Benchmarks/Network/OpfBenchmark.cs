using System.CommandLine;
using System.Text.Json;
using Basepoint.Cli.Frame;

namespace Basepoint.Benchmarks.Network;

/// <summary>The optimal power flows of Annrose et al., in the bundled settings.</summary>
internal sealed class OpfBenchmark : IBenchmark
{
    private const int Seeds = 5;
    private const string Combined = "--objective combined --emission-price total=1350";

    private static readonly Claim[] Claims =
    [
        new(30, "Fuel", "", 800.2932, 199, 800.4111),
        new(30, "Fuel with valve points", "--units ieee30-units-valve", 830.223, 217, 832.069),
        new(30, "Several fuels", "--units ieee30-units-multifuel", 645.594, 210, 646.401),
        new(30, "Emission", "--objective emission", 0.20403, 209, 0.204817),
        new(30, "Combined", Combined, 1149.540, 202, 1161.596),
        new(30, "Loss", "--objective loss", 3.03008, 217, 3.08388),
        new(57, "Fuel", "", 41648.51, 283, 41666.009),
        new(57, "Emission", "--objective emission", 1.2201, 270, 0.953549),
        new(57, "Combined", Combined, 42438.79, 276, 43366.883),
        new(57, "Loss", "--objective loss", 12.35005, 287, 9.82535),
    ];

    public Command Create()
    {
        var networks = new Option<string>("--networks") { Description = "The folder of MATPOWER's case_ieee30.m and case57.m", Required = true };
        var command = new Command("opf", "The ten optimal power flows of Annrose et al. Exits with 1 if an answer breaks a limit, or the default is 0.01% above the local optimum.") { networks };
        command.SetAction(parsed =>
        {
            Report.Header("Buses", "Objective", "Paper", "Its s", "Local optimum", "`auto`", "CPU s", "`mfgwo`, best", "`mfgwo`, worst", "CPU s");
            bool holds = true;
            foreach (Claim claim in Claims)
            {
                Run usual = Solve(parsed.GetRequiredValue(networks), claim);
                Run[] wolves = [.. Enumerable.Range(1, Seeds).Select(seed => Solve(parsed.GetRequiredValue(networks), claim, "--solver", "mfgwo", "--seed", $"{seed}"))];
                Report.Row(
                    $"{claim.Buses}", claim.Objective, $"{claim.Paper}", $"{claim.PaperSeconds}", $"{claim.LocalOptimum}", usual.Text, $"{usual.Seconds:F1}",
                    wolves.MinBy(run => run.Value)!.Text, wolves.MaxBy(run => run.Value)!.Text, $"{wolves.Max(run => run.Seconds):F1}");
                holds &= usual.Value <= 1.0001 * claim.LocalOptimum && wolves.All(run => double.IsFinite(run.Value));
            }

            Report.Machine();
            return holds ? 0 : 1;
        });
        return command;
    }

    private static Run Solve(string folder, Claim claim, params string[] options)
    {
        string path = Path.Combine(folder, claim.Buses == 30 ? "case_ieee30.m" : "case57.m");
        using var output = new StringWriter();
        using var never = new CancellationTokenSource();
        TimeSpan start = Environment.CpuUsage.TotalTime;
        int exit = Application.Run(["opf", path, "--json", "--setting", $"annrose-{claim.Buses}", .. claim.Options.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. options], output, Console.Error, never.Token);
        double seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        return new Run(exit == ExitCode.Done ? JsonElement.Parse(output.ToString()).GetProperty("objectiveValue").GetDouble() : double.PositiveInfinity, seconds);
    }

    /// <summary>The paper's figure and time, and the local optimum that SciPy's SLSQP finds in the same setting.</summary>
    private sealed record Claim(int Buses, string Objective, string Options, double Paper, int PaperSeconds, double LocalOptimum);

    private sealed record Run(double Value, double Seconds)
    {
        public string Text => double.IsFinite(Value) ? $"{Value:G7}" : "not feasible";
    }
}
