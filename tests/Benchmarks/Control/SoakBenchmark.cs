using System.CommandLine;
using Basepoint.Control.Reporting;
using Basepoint.Formats;

namespace Basepoint.Benchmarks.Control;

/// <summary>The long form of the soak test.</summary>
internal sealed class SoakBenchmark : IBenchmark
{
    public Command Create()
    {
        var cycles = new Option<int>("--cycles") { Description = "Over all the fleets", DefaultValueFactory = _ => 1_000_000 };
        var seed = new Option<int>("--seed") { DefaultValueFactory = _ => 1 };
        var command = new Command("soak", "The loop under random faults; exits with 1 if a rule is broken") { cycles, seed };
        command.SetAction(parsed =>
        {
            int each = parsed.GetValue(cycles) / (LoopSoak.CaseNames.Length + (2 * SiteSoak.CaseNames.Length));
            return Run(each, parsed.GetValue(seed)) | RunSites(each, parsed.GetValue(seed));
        });
        return command;
    }

    private static int Run(int cycles, int seed)
    {
        int exitCode = 0;
        Report.Header("Case", "Cycles", "Ok", "Unmet", "Zones crossed", "Cycles that allocated");
        foreach (string name in LoopSoak.CaseNames)
        {
            var soak = new LoopSoak(CaseReader.Read(File.ReadAllBytes(Checkout.CasePath(name))), seed);
            try
            {
                soak.Run(cycles);
                Report.Row(
                    name, $"{cycles}", $"{soak.Statuses.GetValueOrDefault(CycleStatus.Ok)}", $"{soak.Statuses.GetValueOrDefault(CycleStatus.Unmet)}",
                    $"{soak.Rig.Referee.Crossings}", $"{soak.AllocatingCycles}");
            }
            catch (InvalidOperationException fault)
            {
                Console.Error.WriteLine(fault.Message);
                exitCode = 1;
            }
        }

        return exitCode;
    }

    private static int RunSites(int cycles, int seed)
    {
        int exitCode = 0;
        Report.Header("Hybrid case", "Cycles", "Ok", "Unmet", "Starts", "Cycles that allocated");
        foreach ((string name, bool isBoard) in SiteSoak.CaseNames.SelectMany(name => new[] { (name, true), (name, false) }))
        {
            var soak = new SiteSoak(name, seed, isBoard);
            try
            {
                soak.Run(cycles);
                Report.Row(
                    name + (isBoard ? ", board" : ""), $"{cycles}", $"{soak.Statuses.GetValueOrDefault(CycleStatus.Ok)}", $"{soak.Statuses.GetValueOrDefault(CycleStatus.Unmet)}",
                    $"{soak.Rig.Starts}", $"{soak.AllocatingCycles}");
            }
            catch (InvalidOperationException fault)
            {
                Console.Error.WriteLine(fault.Message);
                exitCode = 1;
            }
        }

        return exitCode;
    }
}
