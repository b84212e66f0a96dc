using System.CommandLine;
using Basepoint.Formats;
using Basepoint.Solving;

namespace Basepoint.Benchmarks.Solving;

/// <summary>How often a generated fleet of twins reaches a gap of 0.05% within the default time limit, and a full proof within a second.</summary>
internal sealed class TwinsBenchmark : IBenchmark
{
    private const TwinTraits Zoned = TwinTraits.Zones | TwinTraits.Losses | TwinTraits.Reserve;

    private static readonly TwinTraits[] Kinds =
    [
        TwinTraits.Valves, TwinTraits.Valves | TwinTraits.Losses, TwinTraits.Valves | TwinTraits.TwoFuels, Zoned,
        TwinTraits.Stops | TwinTraits.Losses, TwinTraits.Stops | TwinTraits.Valves, TwinTraits.Stops | Zoned, TwinTraits.Stops | TwinTraits.Valves | Zoned,
    ];

    public Command Create()
    {
        var fleets = new Option<int>("--fleets") { Description = "Of each kind.", DefaultValueFactory = _ => 30 };
        var command = new Command("twins", "Proofs on generated fleets with many units of one model.") { fleets };
        command.SetAction(given =>
        {
            Report.Header("Kind", "Fleets", "At 0.05% in 10 s", "Worst gap", "Slowest, s", "Proven in 1 s");
            foreach (TwinTraits kind in Kinds)
            {
                byte[][] cases = [.. Enumerable.Range(0, given.GetValue(fleets)).Select(seed => Generate(kind, seed))];
                (DispatchResult Result, double Seconds)[] near = [.. cases.Select(text => TwinRows.Solve(CaseReader.Read(text), new SolverOptions { Gap = TwinRows.TargetGap }))];
                int proven = cases.Count(text => TwinRows.Solve(CaseReader.Read(text), new SolverOptions { TimeLimitSeconds = 1 }).Result.Status == DispatchStatus.Optimal);
                Report.Row(
                    $"{kind}", $"{cases.Length}", $"{near.Count(run => run.Result.Status == DispatchStatus.Optimal)}", $"{near.Max(run => run.Result.Gap):0.0e0}",
                    $"{near.Max(run => run.Seconds):0.00}", $"{proven}");
            }

            Report.Machine();
            return 0;
        });
        return command;
    }

    private static byte[] Generate(TwinTraits kind, int seed)
    {
        var random = new Random(seed + (100 * (int)kind));
        return new TwinFleets(random.Next(), kind).Case(random.Next(15, 61), Math.Max(1, random.Next(4)), new[] { 0, 0.001, 0.02, 0.05 }[random.Next(4)]);
    }
}
