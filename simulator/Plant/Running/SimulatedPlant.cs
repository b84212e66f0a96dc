using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Rules;
using Basepoint.Plant.Scenarios;

namespace Basepoint.Plant.Running;

/// <summary>
/// The plant as its controller meets it: meters to read and setpoints to give. Beside it may run twins that have the same load
/// and the same faults: one that shares the load pro rata, and one that starts and stops its sets by a rule.
/// </summary>
internal sealed class SimulatedPlant
{
    private const int ViolationsKept = 20;

    private readonly Scenario scenario;
    private readonly double worthPerMwh;
    private readonly Powerhouse own;
    private readonly Powerhouse? proRata;
    private readonly Meter[] meters;
    private readonly Meter demandMeter;
    private readonly SetpointReferee[] referees;
    private readonly List<Violation> firstViolations = [];

    public SimulatedPlant(Fleet fleet, Scenario scenario, int seed)
    {
        (Fleet, this.scenario) = (fleet, scenario);
        worthPerMwh = scenario.ReplacementPricePerMwh(fleet);
        Surroundings = new Surroundings(fleet, scenario);
        own = new Powerhouse(fleet, scenario, Surroundings);
        proRata = scenario.IsAutomatic(fleet) ? null : new Powerhouse(fleet, scenario, Surroundings);
        var seeds = new Random(seed);
        double[] sizesMw = [.. Enumerable.Range(0, fleet.ResourceCount).Select(SizeMw)];
        demandMeter = new Meter(sizesMw.Sum(), scenario.DemandNoiseShare, seeds.Next());
        meters = [.. sizesMw.Select(sizeMw => new Meter(sizeMw, scenario.MeterNoiseShare, seeds.Next()))];
        referees = [.. Station.Units.Select(unit => new SetpointReferee(unit))];
        ApplyMeterEvents();
    }

    public Fleet Fleet { get; }

    public Surroundings Surroundings { get; }

    public Timeline Timeline => Surroundings.Timeline;

    public Station Station => own.Station;

    /// <summary>Starts and stops the station's units.</summary>
    public Crew Crew => own.Crew;

    /// <summary>False for an automatic plant, which nobody would run with all its sets on line.</summary>
    public bool HasTwin => proRata is not null;

    /// <summary>The twin that keeps all of its units running, and shares the load pro rata.</summary>
    public Station Twin => proRata?.Station ?? throw new InvalidOperationException("An automatic plant has no pro rata twin.");

    /// <summary>Null until <see cref="CompareWith"/>.</summary>
    public RuledPlant? RuleTwin { get; private set; }

    /// <summary>The twin that savings are measured against.</summary>
    public Station Rival => RuleTwin?.Powerhouse.Station ?? Twin;

    /// <summary>What the rival would have cost more, had it delivered the same energy and left the same charge.</summary>
    public double Saving => Rival.CostAtEnergyOf(Station) - Station.TotalCost + (Station.ChargeWorth(worthPerMwh) - Rival.ChargeWorth(worthPerMwh));

    public double NowS => Surroundings.NowS;

    public double LoadMw => Surroundings.Now.LoadMw;

    /// <summary>From panels outside the case.</summary>
    public double SolarMw => Surroundings.Now.OtherMw;

    public bool IsBrokerAway => Timeline.Active.Any(current => current.Kind == EventKind.BrokerOutage);

    public int ViolationCount { get; private set; }

    public IReadOnlyList<Violation> FirstViolations => firstViolations;

    /// <summary>Adds a twin that follows a rule. Call it before time passes.</summary>
    public void CompareWith(Rule rule) => RuleTwin = new RuledPlant(Fleet, scenario, Surroundings, rule);

    public void Advance(double seconds)
    {
        proRata?.Sharing.Steer(Surroundings.Now.NetLoadMw, seconds);
        RuleTwin?.Steer(seconds);
        Surroundings.Advance(seconds);
        own.Advance(seconds);
        proRata?.Advance(seconds);
        RuleTwin?.Powerhouse.Advance(seconds);
        if (Surroundings.HasNewEvents)
        {
            ApplyMeterEvents();
        }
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

        var telemetry = new Telemetry(readingMw, unit.Mode, unit.MaxMw, unit.IsFaulted);
        referees[index].Reported(telemetry);
        return telemetry;
    }

    /// <summary>The message of a battery, a renewable or the grid, by its place in the case's order; null from a dead meter.</summary>
    public ResourceTelemetry? ReportResource(int index)
    {
        if (meters[index].Read(Station.OutputMw(index)) is not { } readingMw)
        {
            return null;
        }

        return BatteryAt(index) is { } battery ? new(readingMw, battery.Mode, SocShare: Math.Round(battery.SocShare, 6))
            : RenewableAt(index) is { } renewable ? new(readingMw, renewable.IsOff ? UnitMode.Off : UnitMode.Auto, AvailableMw: Math.Round(renewable.AvailableMw, 6))
            : new(readingMw, Station.Grid!.IsLost ? UnitMode.Off : UnitMode.Swing);
    }

    /// <summary>Judges a setpoint, and has the resource follow it whatever the verdict.</summary>
    public void Command(int index, double setpointMw, long cycle, double cycleS)
    {
        string? fault = "went to the grid, which takes none";
        if (index < referees.Length)
        {
            Generator unit = Station.Units[index];
            fault = referees[index].Judge(setpointMw, cycle, cycleS);
            unit.ReferenceMw = unit.Mode == UnitMode.Auto ? setpointMw : unit.ReferenceMw;
        }
        else if (BatteryAt(index) is { } battery)
        {
            (fault, battery.ReferenceMw) = (ResourceReferee.Judge(battery, setpointMw, cycleS), setpointMw);
        }
        else if (RenewableAt(index) is { } renewable)
        {
            (fault, renewable.LimitMw) = (ResourceReferee.Judge(renewable, setpointMw), setpointMw);
        }

        if (fault is not null && ++ViolationCount <= ViolationsKept)
        {
            firstViolations.Add(new Violation(NowS, Fleet.ResourceId(index), setpointMw, fault));
        }
    }

    public Storage? BatteryAt(int index) => Fleet.KindOf(index) == ResourceKind.Battery ? Station.Batteries[index - Fleet.FirstBattery] : null;

    public Inverter? RenewableAt(int index) => Fleet.KindOf(index) == ResourceKind.Renewable ? Station.Renewables[index - Fleet.FirstRenewable] : null;

    public double SizeMw(int index) => index < Fleet.UnitCount ? Station.Units[index].SizeMw : Math.Max(-Fleet.ResourceAt(index).LowestMw, Fleet.ResourceAt(index).HighestMw);

    private void ApplyMeterEvents()
    {
        ILookup<int?, PlantEvent> byResource = Timeline.Active.ToLookup(current => current.Unit);
        void Apply(Meter meter, int? resource, double usualNoiseShare)
        {
            meter.IsDead = byResource[resource].Any(current => current.Kind == EventKind.DeadMeter);
            meter.NoiseShare = byResource[resource].LastOrDefault(current => current.Kind == EventKind.Noise)?.Value ?? usualNoiseShare;
        }

        Apply(demandMeter, null, scenario.DemandNoiseShare);
        for (int index = 0; index < meters.Length; index++)
        {
            Apply(meters[index], index, scenario.MeterNoiseShare);
        }
    }
}

/// <summary>A setpoint that the plant should never have been sent.</summary>
internal sealed record Violation(double AtS, string Unit, double SetpointMw, string Fault);
