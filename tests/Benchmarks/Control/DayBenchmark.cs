using System.CommandLine;
using Basepoint.Formats;

namespace Basepoint.Benchmarks.Control;

/// <summary>What ramps, zones and the rules against hunting cost over a day.</summary>
internal sealed class DayBenchmark : IBenchmark
{
    private static readonly (string Name, double LowMw, double HighMw)[] Days = [("gaing-6", 850, 1300), ("gaing-15", 1900, 2700), ("sinha-13", 1600, 2500)];

    public Command Create()
    {
        var noise = new Option<double>("--noise") { Description = "The demand meter's standard deviation, in MW" };
        var cycleMs = new Option<int>("--cycle-ms") { Description = "A divisor of five minutes", DefaultValueFactory = _ => 10000 };
        var slice = new Option<int>("--slice") { Description = "The planner's instructions in each cycle; 0 for a board's" };
        var ramp = new Option<double>("--ramp") { Description = "For units without one: share of the maximum a minute", DefaultValueFactory = _ => 0.02 };
        var command = new Command("day", "The loop's cost over a day, beside the sum of each moment's optimum without ramps") { noise, cycleMs, slice, ramp };
        command.SetAction(parsed => Run(parsed.GetValue(noise), parsed.GetValue(cycleMs), parsed.GetValue(slice), parsed.GetValue(ramp)));
        return command;
    }

    private static void Run(double noiseMw, int cycleMs, int slice, double rampShare)
    {
        Report.Header("Case, solver", "Loop's cost", "Optimum's", "Above", "Imbalance", "Loop's travel, MW", "Optimum's", "Zones crossed");
        foreach (var (name, lowMw, highMw) in Days)
        {
            foreach (string solver in new[] { "auto", "gwo", "mfo-bat" })
            {
                var fleet = LoopDay.WithRamps(CaseReader.Read(File.ReadAllBytes(Checkout.CasePath(name))), rampShare);
                LoopDay day = LoopDay.Run(fleet, solver, lowMw, highMw, noiseMw, cycleMs, slice);
                Report.Row(
                    $"{name}, {solver}", $"{day.Cost:F0}", $"{day.IdealCost:F0}", $"{100 * day.ExcessShare:F3}%", $"{100 * day.UnservedShare:F4}%",
                    $"{day.TravelMw:F0}", $"{day.IdealTravelMw:F0}", $"{day.Crossings}");
            }
        }
    }
}
