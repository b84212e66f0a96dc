using Basepoint.Control;
using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Control.Reporting;
using Basepoint.Horizon;
using Basepoint.Model;

namespace Basepoint.Tests.Support;

/// <summary>A control loop wired to a simple plant, without MQTT, and watched by a <see cref="LoopReferee"/>.</summary>
internal sealed class LoopRig
{
    private readonly Random random;

    public LoopRig(Fleet fleet, double[] outputsMw, Action<ControlSettings>? configure = null, int seed = 1, Workspace? workspace = null)
    {
        Fleet = fleet;
        Settings = new ControlSettings(fleet) { IsControl = true, CycleMs = 10000 };
        configure?.Invoke(Settings);
        Loop = new DispatchCycle(fleet, Settings, Horizons.Create, workspace);
        Units = [.. outputsMw.Select(outputMw => new RigUnit { OutputMw = outputMw })];
        Referee = new LoopReferee(this);
        random = new Random(seed);
    }

    public Fleet Fleet { get; }

    public ControlSettings Settings { get; private set; }

    public DispatchCycle Loop { get; }

    public Outcome Outcome => Loop.Outcome;

    public RigUnit[] Units { get; }

    public LoopReferee Referee { get; }

    public long NowMs { get; private set; }

    /// <summary>Null while the load meter is silent.</summary>
    public double? DemandMw { get; set; }

    public double OtherMw { get; set; }

    /// <summary>The share of the way to its setpoint that a unit goes in one cycle.</summary>
    public double Response { get; set; } = 1;

    /// <summary>The standard deviation of a unit's meter, as a share of its maximum.</summary>
    public double MeterNoiseShare { get; set; }

    /// <summary>What the loop itself has allocated, in its cycles.</summary>
    public long AllocatedBytes { get; private set; }

    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    public void Apply(ControlSettings settings) => Loop.Apply(Settings = settings);

    /// <summary>What a lost broker does to the loop.</summary>
    public void StartAgain()
    {
        Loop.Inbox.Clear();
        Loop.ForgetSetpoints();
        Referee.Forget();
    }

    public void Step()
    {
        NowMs += Settings.CycleMs;
        long before = GC.GetAllocatedBytesForCurrentThread();
        Report();
        Loop.Freeze(NowMs);
        Loop.Decide();
        AllocatedBytes += GC.GetAllocatedBytesForCurrentThread() - before;
        Referee.Judge();
        for (int unit = 0; unit < Units.Length; unit++)
        {
            if (Outcome.IsSent(unit) && !Units[unit].IsStuck)
            {
                Units[unit].OutputMw += Response * (Outcome.SetpointMw[unit] - Units[unit].OutputMw);
            }
        }
    }

    private void Report()
    {
        if (DemandMw is double demandMw)
        {
            Loop.Inbox.SetDemand(demandMw, OtherMw, NowMs);
        }

        for (int index = 0; index < Units.Length; index++)
        {
            RigUnit unit = Units[index];
            double meterMw = unit.OutputMw + (MeterNoiseShare * Fleet.MaxMw[index] * Normal());
            if (!unit.IsSilent && Loop.Inbox.SetTelemetry(index, meterMw, unit.Mode, unit.MinMw, unit.MaxMw, unit.RampMwPerH, unit.RampMwPerH, NowMs))
            {
                unit.Reported = (meterMw, unit.MinMw, unit.MaxMw, unit.RampMwPerH);
            }
        }
    }
}

/// <summary>One machine of a <see cref="LoopRig"/>, and what it reports.</summary>
internal sealed class RigUnit
{
    public double OutputMw { get; set; }

    public byte Mode { get; set; }

    public double MinMw { get; set; } = Inbox.NotGiven;

    public double MaxMw { get; set; } = Inbox.NotGiven;

    public double RampMwPerH { get; set; } = Inbox.NotGiven;

    public bool IsStuck { get; set; }

    public bool IsSilent { get; set; }

    /// <summary>The last message that the loop accepted.</summary>
    public (double OutputMw, double MinMw, double MaxMw, double RampMwPerH) Reported { get; set; } = (0, Inbox.NotGiven, Inbox.NotGiven, Inbox.NotGiven);
}
