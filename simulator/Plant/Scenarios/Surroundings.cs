using Basepoint.Model;
using Basepoint.Plant.Physics;

namespace Basepoint.Plant.Scenarios;

/// <summary>The load, weather, prices and events of a run, as time passes. Plants that are compared face the same.</summary>
internal sealed class Surroundings
{
    private readonly Fleet fleet;
    private readonly Scenario scenario;
    private readonly Replay? replay;
    private readonly LoadCurve? curve;
    private readonly double startUnixS;

    public Surroundings(Fleet fleet, Scenario scenario)
    {
        (this.fleet, this.scenario, replay) = (fleet, scenario, scenario.Replay);
        curve = scenario.HourlyLoadMw is { } hourlyMw ? new LoadCurve(hourlyMw) : replay is null ? LoadCurve.WithinReachOf(fleet) : null;
        startUnixS = (scenario.Start - DateTime.UnixEpoch).TotalSeconds;
        (Now, During) = (new Conditions(fleet), new Conditions(fleet));
        Timeline = new Timeline(scenario.Events);
        Timeline.MoveTo(0);
        Describe(0, Now);
    }

    public Timeline Timeline { get; }

    public double NowS { get; private set; }

    public Conditions Now { get; }

    /// <summary>In the middle of the last step.</summary>
    public Conditions During { get; }

    /// <summary>True if the last step ended with a change of the events in force.</summary>
    public bool HasNewEvents { get; private set; }

    /// <summary>True if it ended with a new row that may derate a unit, or change its fuel's price.</summary>
    public bool HasNewRatings { get; private set; }

    public void Advance(double seconds)
    {
        Describe(NowS + (seconds / 2), During);
        HasNewRatings = replay is not (null or { UnitMaxMw: null, CostFactor: null }) && replay.Row(NowS) != replay.Row(NowS + seconds);
        NowS += seconds;
        HasNewEvents = Timeline.MoveTo(NowS);
        Describe(NowS, Now);
    }

    public double UnitMaxMw(int unit, double seconds) => Math.Min(fleet.MaxMw[unit], replay?.UnitMaxMw?[unit]?[replay.Row(seconds)] ?? double.MaxValue);

    public double CostFactor(int unit, double seconds) => replay?.CostFactor?[unit]?[replay.Row(seconds)] ?? 1;

    /// <summary>The conditions at any time, as far as the events that have begun tell them.</summary>
    public void Describe(double seconds, Conditions conditions)
    {
        // Half a sine wave, from six to six.
        double sunShare = replay is null || scenario.SolarPeakMw > 0 ? Math.Max(0, -Math.Cos(Math.Tau * ((startUnixS % 86_400) + seconds) / 86_400)) : 0;
        int row = replay?.Row(seconds) ?? 0;
        conditions.UnixS = startUnixS + seconds;
        conditions.LoadMw = curve?.AtMw(seconds) ?? replay!.At(replay.LoadMw, seconds);
        conditions.OtherMw = scenario.SolarPeakMw * sunShare;
        conditions.ImportPricePerMwh = replay?.ImportPricePerMwh?[row] ?? fleet.Grid?.ImportPricePerMwh ?? 0;
        conditions.ExportPricePerMwh = replay?.ExportPricePerMwh?[row] ?? fleet.Grid?.ExportPricePerMwh ?? 0;
        conditions.PeakPeriod = replay?.PeakPeriod?[row] ?? 0;
        for (int index = 0; index < conditions.AvailableMw.Length; index++)
        {
            double ratedMw = fleet.Renewables[index].MaxMw;
            conditions.AvailableMw[index] = Math.Min(ratedMw, replay?.At(replay.AvailableMw[index], seconds) ?? (ratedMw * sunShare));
        }

        for (int at = 0; at < Timeline.Active.Count; at++)
        {
            if (Timeline.Active[at] is var current && (seconds <= NowS || !(current.AtS + current.ForS <= seconds)))
            {
                Apply(current, conditions);
            }
        }
    }

    private void Apply(PlantEvent current, Conditions conditions)
    {
        switch (current.Kind)
        {
            case EventKind.LoadBy:
                conditions.LoadMw = Math.Max(0, conditions.LoadMw + current.Value!.Value);
                break;
            case EventKind.LoadTo:
                conditions.LoadMw = current.Value!.Value;
                break;
            case EventKind.ImportPrice:
                conditions.ImportPricePerMwh = current.Value!.Value;
                break;
            case EventKind.ExportPrice:
                conditions.ExportPricePerMwh = current.Value!.Value;
                break;
            case EventKind.Cloud when current.Unit is { } resource:
                conditions.AvailableMw[resource - fleet.FirstRenewable] *= 1 - current.Value!.Value;
                break;
            case EventKind.Cloud:
                conditions.OtherMw *= 1 - current.Value!.Value;
                for (int index = 0; index < conditions.AvailableMw.Length; index++)
                {
                    conditions.AvailableMw[index] *= 1 - current.Value.Value;
                }

                break;
            default:
                break;
        }
    }
}
