using System.CommandLine;
using Basepoint.Solving;
using Basepoint.Tests.Planning.Rig;

namespace Basepoint.Benchmarks.Planning;

/// <summary>The property test of plans, on many more plants than CI has time for.</summary>
internal sealed class TinyPlantsBenchmark : IBenchmark
{
    private readonly Option<int> count = new("--plants") { Description = "How many.", DefaultValueFactory = _ => 3000 };

    public Command Create()
    {
        var command = new Command("plan-exhaustive", "Plans of tiny plants, against an exhaustive search.") { count };
        command.SetAction(given =>
        {
            Examination[] all = [.. Enumerable.Range(0, given.GetValue(count)).Select(seed => Examination.Of(new TinyPlants(seed).Next()))];
            foreach ((int seed, Examination found) in all.Index().Where(each => (each.Item.Lie ?? each.Item.Weakness) is not null))
            {
                Console.WriteLine($"- Seed {seed}: {found.Lie ?? found.Weakness}");
            }

            Console.WriteLine();
            Report.Header("Plants", "Met", "Proven optimal", "Unmet", "Proven unmet", "Worse than the search", "Untrue claims");
            Func<Examination, bool>[] columns =
            [
                _ => true,
                found => found.Result.Status != DispatchStatus.Unmet,
                found => found.Result.Status == DispatchStatus.Optimal,
                found => found.Result.Status == DispatchStatus.Unmet,
                found => found.Result.IsUnmetProven,
                found => found.Weakness is not null,
                found => found.Lie is not null,
            ];
            Report.Row([.. columns.Select(column => $"{all.Count(column)}")]);
            return all.Any(found => found.Lie is not null) ? 1 : 0;
        });
        return command;
    }
}
