using System.Security.Cryptography;
using System.Text;
using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Model;
using Basepoint.Plant.Scenarios;

namespace Basepoint.Tests.Plant;

/// <summary>
/// The loop's setpoints and states on the bundled scenarios, as digests. A change that is meant to alter them records them
/// again by running these tests with BASEPOINT_RECORD_TRACES=1, and the totals beside each digest show whether it is for the better.
/// </summary>
public sealed class GoldenTraceTests
{
    private const int CycleS = 20;

    /// <summary>Enough for the desktop's path, which does every job in every cycle.</summary>
    private const int DesktopSlice = 50_000;

    private static readonly string TracesPath = Path.Combine(Checkout.Root, "tests", "Simulator", "Plant", "Golden", "traces.txt");
    private static readonly string[] Scenarios = ["day", "bad-meters", "island", "outages", "swing-and-solar", "trips"];
    private static readonly string[] Solvers = ["auto", "exact", "gwo", "mfo-bat"];

    [Fact]
    public void BundledScenarios_UnderEachSolverAndPath_RepeatTheirTraces()
    {
        string[] traces = [.. from scenario in Scenarios from solver in Solvers from slice in new[] { DesktopSlice, 0 } select Trace(scenario, solver, slice)];
        if (Environment.GetEnvironmentVariable("BASEPOINT_RECORD_TRACES") == "1")
        {
            File.WriteAllText(TracesPath, string.Join('\n', traces) + "\n");
        }

        Assert.Equal(File.ReadAllLines(TracesPath), traces);
    }

    private static string Trace(string name, string solver, int slice)
    {
        ScenarioFile? file = ScenarioFile.Bundled(name);
        Fleet fleet = file?.OwnFleet() ?? Cases.Load(file?.Case ?? "gaing-6");
        Scenario scenario = file?.For(fleet) ?? new Scenario();
        var wired = new WiredPlant(fleet, scenario, solver, slice, CycleS);
        var trace = new StringBuilder();
        while (wired.Plant.NowS < scenario.Hours * 3600)
        {
            wired.Dispatch();
            Describe(wired.Loop.Outcome, trace);
            wired.FollowAdvice();
            wired.Plant.Advance(CycleS);
        }

        string digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(trace.ToString())))[..12];
        var station = wired.Plant.Station;
        return FormattableString.Invariant(
            $"{name,-16}{solver,-8}{(slice == 0 ? "board" : "desktop"),-8}{digest}  cost {station.TotalCost,10:F2}  unbalanced MWh {station.UnservedMwh + station.SurplusMwh,8:F4}  travel MW {station.Units.Sum(unit => unit.TravelledMw),8:F2}");
    }

    private static void Describe(Outcome outcome, StringBuilder trace)
    {
        trace.Append(outcome.Status).Append(outcome.Reason);
        for (int unit = 0; unit < outcome.State.Length; unit++)
        {
            // To the kW, so that the last bit of a platform's cosine does not show.
            trace.Append(UnitState.Name(outcome.State[unit])).Append(outcome.IsSent(unit) ? (long)Math.Round(outcome.SetpointMw[unit] * 1000) : -1);
        }
    }
}
