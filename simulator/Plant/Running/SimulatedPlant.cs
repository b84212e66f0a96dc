using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Scenarios;

namespace Basepoint.Plant.Running;

/// <summary>
/// The plant as its controller meets it: meters to read and setpoints to give. Beside it runs a twin that has the same load
/// and the same faults, and shares the load pro rata.
/// </summary>
internal sealed class SimulatedPlant
{
    private const int ViolationsKept = 20;

    private readonly Scenario scenario;
    private readonly LoadCurve curve;
    private readonly ProRataSharing sharing;
    private readonly Meter[] meters;
    private readonly Meter demandMeter;
    private readonly SetpointReferee[] referees;
    private readonly List<Violation> firstViolations = [];

    public SimulatedPlant(Fleet fleet, Scenario scenario, int seed)
    {
        this.scenario = scenario;
        curve = scenario.HourlyLoadMw is { } hourlyMw ? new LoadCurve(hourlyMw) : LoadCurve.WithinReachOf(fleet);
        Timeline = new Timeline(scenario.Events);
        Station = new Station(fleet, scenario.LagS);
        Twin = new Station(fleet, scenario.LagS);
        Crew = new Crew(fleet, Station, scenario.StartDelayS);
        sharing = new ProRataSharing(Twin);
        var seeds = new Random(seed);
        demandMeter = new Meter(Station.Units.Sum(unit => unit.SizeMw), scenario.DemandNoiseShare, seeds.Next());
        meters = [.. Station.Units.Select(unit => new Meter(unit.SizeMw, scenario.MeterNoiseShare, seeds.Next()))];
        referees = [.. Station.Units.Select(unit => new SetpointReferee(unit))];

        Timeline.MoveTo(0);
        ApplyEvents();
        Start(Station, new ProRataSharing(Station));
        Start(Twin, sharing);
    }

    public Timeline Timeline { get; }

    public Station Station { get; }

    public Station Twin { get; }

    /// <summary>Starts and stops the station's units. The twin keeps all of its own running.</summary>
    public Crew Crew { get; }

    public double NowS { get; private set; }

    public double LoadMw => Timeline.Active.Aggregate(curve.AtMw(NowS), (loadMw, current) => current.Kind switch
    {
        EventKind.LoadBy => Math.Max(0, loadMw + current.Value!.Value),
        EventKind.LoadTo => current.Value!.Value,
        _ => loadMw,
    });

    /// <summary>Half a sine wave, from six to six.</summary>
    public double SolarMw => scenario.SolarPeakMw * Math.Max(0, -Math.Cos(Math.Tau * NowS / 86_400));

    public bool IsBrokerAway => Timeline.Active.Any(current => current.Kind == EventKind.BrokerOutage);

    public int ViolationCount { get; private set; }

    public IReadOnlyList<Violation> FirstViolations => firstViolations;

    public void Advance(double seconds)
    {
        sharing.Steer(LoadMw - SolarMw, seconds);
        NowS += seconds;
        Crew.MoveTo(NowS);
        if (Timeline.MoveTo(NowS))
        {
            ApplyEvents();
        }

        Station.Advance(seconds, LoadMw - SolarMw);
        Twin.Advance(seconds, LoadMw - SolarMw);
    }

    /// <returns>Null from a dead meter.</returns>
    public double? ReadDemandMw() => demandMeter.Read(LoadMw);

    /// <summary>A unit's message to the controller, by which its next setpoint is judged; null from a dead meter.</summary>
    public Telemetry? Report(int index)
    {
        Generator unit = Station.Units[index];
        if (meters[index].Read(unit.OutputMw) is not { } readingMw)
        {
            return null;
        }

        var telemetry = new Telemetry(readingMw, unit.Mode, unit.MaxMw);
        referees[index].Reported(telemetry);
        return telemetry;
    }

    /// <summary>Judges a setpoint, and has the unit follow it whatever the verdict.</summary>
    public void Command(int index, double setpointMw, long cycle, double cycleS)
    {
        Generator unit = Station.Units[index];
        if (referees[index].Judge(setpointMw, cycle, cycleS) is { } fault && ++ViolationCount <= ViolationsKept)
        {
            firstViolations.Add(new Violation(NowS, unit.Id, setpointMw, fault));
        }

        if (unit.Mode == UnitMode.Auto)
        {
            unit.ReferenceMw = setpointMw;
        }
    }

    private static void Apply(Generator unit, PlantEvent[] events, Action<UnitMode> switchTo)
    {
        PlantEvent? switched = events.LastOrDefault(current => current.Kind is EventKind.Trip or EventKind.Auto or EventKind.Manual or EventKind.Swing);
        switchTo(switched?.Kind switch
        {
            EventKind.Trip => UnitMode.Off,
            EventKind.Manual => UnitMode.Manual,
            EventKind.Swing => UnitMode.Swing,
            _ => UnitMode.Auto,
        });
        unit.ReferenceMw = switched?.Value ?? unit.ReferenceMw;
        unit.IsStuck = events.Any(current => current.Kind == EventKind.Stuck);
        unit.MaxMw = events.Where(current => current.Kind == EventKind.Derate).Min(current => current.Value) ?? unit.RatedMw;
    }

    private static void Apply(Meter meter, PlantEvent[] events, double usualNoiseShare)
    {
        meter.IsDead = events.Any(current => current.Kind == EventKind.DeadMeter);
        meter.NoiseShare = events.LastOrDefault(current => current.Kind == EventKind.Noise)?.Value ?? usualNoiseShare;
    }

    private void ApplyEvents()
    {
        ILookup<int?, PlantEvent> byUnit = Timeline.Active.ToLookup(current => current.Unit);
        Apply(demandMeter, [.. byUnit[null]], scenario.DemandNoiseShare);
        for (int index = 0; index < meters.Length; index++)
        {
            PlantEvent[] events = [.. byUnit[index]];
            Apply(meters[index], events, scenario.MeterNoiseShare);
            Apply(Station.Units[index], events, mode => Crew.Script(index, mode));
            Apply(Twin.Units[index], events, Twin.Units[index].Switch);
        }
    }

    private void Start(Station station, ProRataSharing firstShare)
    {
        firstShare.Start(LoadMw - SolarMw);
        station.Settle(LoadMw - SolarMw);
    }
}

/// <summary>A setpoint that the plant should never have been sent.</summary>
internal sealed record Violation(double AtS, string Unit, double SetpointMw, string Fault);
