using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Model;

namespace Basepoint.Tests.Support;

/// <summary>Runs a loop under a wandering demand and seeded random faults, while its referee watches.</summary>
internal sealed class LoopSoak
{
    /// <summary>Between them: zones, losses, reserve, valve points, several fuels and emissions.</summary>
    public static readonly string[] CaseNames =
        ["gaing-6", "gaing-6-reserve", "gaing-15", "sinha-13", "chiang-10-multifuel", "ieee30-units", "dynamic-5", "walters-3"];

    private static readonly string[] Solvers = ["auto", "exact", "gwo", "mfo-bat"];
    private static readonly int[] CyclesMs = [500, 2000, 10000, 60000];

    private readonly Random random;
    private readonly Fleet fleet;
    private readonly double capacityMw;
    private double loadShare = 0.7;
    private double driftShare;
    private double noiseShare;
    private int silentCycles;

    public LoopSoak(Fleet fleet, int seed, Workspace? workspace = null)
    {
        this.fleet = fleet;
        random = new Random(seed);
        capacityMw = fleet.MaxMw.Sum();
        Rig = new LoopRig(fleet, [.. fleet.MaxMw.Select(maxMw => maxMw * random.NextDouble())], null, seed, workspace) { Response = 0.8, MeterNoiseShare = 0.001 };
    }

    public LoopRig Rig { get; }

    /// <summary>Cycles in which the loop allocated. The first live limit makes one.</summary>
    public int AllocatingCycles { get; private set; }

    /// <summary>How many cycles ended in each status.</summary>
    public Dictionary<string, int> Statuses { get; } = [];

    /// <summary>The unit states that have been seen.</summary>
    public HashSet<byte> States { get; } = [];

    public void Run(int cycles)
    {
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            if (random.Next(25) == 0)
            {
                Disturb();
            }

            // Slow units would otherwise spend the whole run chasing the last step.
            if (Rig.Outcome.HasDispatch && random.Next(20) == 0)
            {
                loadShare -= Rig.Outcome.ShortfallMw / capacityMw;
            }

            loadShare = Math.Clamp(loadShare + (driftShare * Rig.Settings.CycleMs / 3.6e6), 0.15, 1.05);
            Rig.DemandMw = silentCycles-- > 0 ? null : capacityMw * (loadShare + (noiseShare * Rig.Normal()));
            long bytes = Rig.AllocatedBytes;
            Rig.Step();
            AllocatingCycles += Rig.AllocatedBytes > bytes ? 1 : 0;
            Statuses[Rig.Outcome.Status] = Statuses.GetValueOrDefault(Rig.Outcome.Status) + 1;
            States.UnionWith(Rig.Outcome.State);
        }
    }

    /// <summary>Ends every fault and command, and holds a demand for so many one-minute cycles.</summary>
    public void Calm(double demandMw, int cycles)
    {
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            Mend(unit);
            Rig.Settings.SetCostFactor(unit, 1);
        }

        ControlSettings settings = Rig.Settings;
        (settings.IsControl, settings.Solver, settings.Objective, settings.CycleMs) = (true, "auto", "fuel", 60000);
        (settings.ReserveMw, settings.DeadbandMw, settings.LookAheadMinutes) = (0, 0, 6000);
        Rig.Loop.Apply(settings);
        (Rig.DemandMw, Rig.MeterNoiseShare) = (demandMw, 0);
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            Rig.Step();
        }
    }

    private void Disturb()
    {
        int unit = random.Next(fleet.UnitCount);
        switch (random.Next(10))
        {
            case 0 or 4: Break(unit); break;
            case 1: Command(unit, Rig.Settings); break;
            case 2: DisturbDemand(); break;
            case 3: driftShare = 0.4 * (random.NextDouble() - 0.5); break;
            default: Mend(unit); break;
        }
    }

    private void Break(int index)
    {
        RigUnit unit = Rig.Units[index];
        double anyMw = fleet.MaxMw[index] * random.NextDouble();
        switch (random.Next(9))
        {
            case 0: (unit.OutputMw, unit.Mode) = (0, UnitMode.Unstated); break;
            case 1: unit.IsStuck = true; break;
            case 2: unit.IsSilent = true; break;
            case 3: unit.MaxMw = anyMw; break;
            case 4: unit.MinMw = anyMw; break;
            case 5: unit.RampMwPerH = random.Next(4) * anyMw; break;
            case 6: unit.OutputMw = 1.1 * anyMw; break;
            case 7: unit.MaxMw = double.NaN; break;
            default: unit.Mode = (byte)random.Next(UnitMode.Off + 1); break;
        }
    }

    private void Mend(int index)
    {
        RigUnit unit = Rig.Units[index];
        (unit.IsStuck, unit.IsSilent, unit.Mode) = (false, false, UnitMode.Auto);
        unit.MinMw = unit.MaxMw = unit.RampMwPerH = Inbox.NotGiven;
        Rig.Settings.UnitMode[index] = UnitMode.Unstated;
    }

    private void DisturbDemand()
    {
        switch (random.Next(6))
        {
            case 0: silentCycles = random.Next(40); break;
            case 1: noiseShare = random.Next(3) == 0 ? 0.001 : 0; break;
            case 2: Rig.StartAgain(); break;
            case 3 or 4: loadShare += 0.04 * (random.NextDouble() - 0.5); break;
            default: loadShare = 0.3 + (0.65 * random.NextDouble()); break;
        }
    }

    private void Command(int unit, ControlSettings settings)
    {
        switch (random.Next(12))
        {
            case 0: settings.Solver = Solvers[random.Next(Solvers.Length)]; break;
            case 1: settings.CycleMs = CyclesMs[random.Next(CyclesMs.Length)]; break;
            case 2: settings.ReserveMw = random.Next(3) * 0.04 * capacityMw; break;
            case 3: settings.DeadbandMw = random.Next(2); break;
            case 4: settings.DwellS = random.Next(3) * 150; break;
            case 5: settings.LookAheadMinutes = random.Next(1, 90); break;
            case 6: settings.SetCostFactor(unit, random.Next(5) * 0.5); break;
            case 7: settings.IsControl = random.Next(6) > 0; break;
            case 8: settings.Objective = AnyObjective(); break;
            case 9: settings.SetMarginMw(unit, random.Next(3) * 10); break;
            case 10: Rig.Loop.SliceInstructions = random.Next(3) == 0 ? 120_000 : 0; break;
            default:
                settings.UnitMode[unit] = (byte)random.Next(UnitMode.Off + 1);
                settings.SetUnitMw(unit, random.Next(2) == 0 ? Inbox.NotGiven : fleet.MaxMw[unit] / 2);
                break;
        }

        Rig.Loop.Apply(settings);
    }

    private string AnyObjective() => random.Next(4) switch
    {
        0 when fleet.Losses != null => "loss",
        1 when fleet.Fuels.Pollutants.Length > 0 => "emission",
        2 when fleet.Fuels.Pollutants.Length > 0 => "combined",
        _ => "fuel",
    };
}
