using Basepoint.Control.Reporting;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Runtime;

namespace Basepoint.Budget.Bench;

/// <summary>
/// A whole controller on a bench: its clock jumps from cycle to cycle, and its units do at once what they are told.
/// This folder keeps to what nanoFramework offers, because the device tests compile it too.
/// </summary>
internal sealed class BenchPlant : Host, IClock, IStore
{
    public const string TopicRoot = "basepoint/bench/";

    private const int MostCyclesToStart = 10;

    /// <param name="fleet">The units.</param>
    /// <param name="settings">More lines for nf.config.</param>
    public BenchPlant(Fleet fleet, string settings)
    {
        MeterMw = new double[fleet.UnitCount];
        Controller = new Controller(PlantConfig.Read(Utf8.Encode("plant = bench\nfleet = bench.json\ncontrolMode = control\n" + settings), "nf.config"), fleet, this, Link, this, this);
    }

    public BenchLink Link { get; } = new();

    public Controller Controller { get; }

    public Outcome Outcome => Controller.Outcome;

    /// <summary>What each unit produces.</summary>
    public double[] MeterMw { get; }

    /// <summary>The decimals that the meters report, up to 6.</summary>
    public int MeterDecimals { get; set; } = 3;

    public long MonotonicMs { get; private set; }

    public long UnixTimeMs => 1_800_000_000_000 + MonotonicMs;

    // A board publishes these two, so they belong in what is counted.
    public override long FreeHeapBytes => 30_000;

    public override string RestartReason => "power-on or reset";

    /// <summary>Runs the cycles in which a controller only listens, and its first decision.</summary>
    public void Start(double demandMw)
    {
        for (int cycle = 0; cycle < MostCyclesToStart && Controller.CycleNumber == 0; cycle++)
        {
            Cycle(demandMw);
        }
    }

    /// <summary>One cycle in which every meter reports.</summary>
    public void Cycle(double demandMw)
    {
        SendDemand(demandMw);
        for (int unit = 0; unit < MeterMw.Length; unit++)
        {
            SendTelemetry(unit, "");
        }

        Decide();
    }

    /// <summary>Moves the clock to the next cycle.</summary>
    public void Wait() => MonotonicMs = Controller.NextCycleAtMs > MonotonicMs ? Controller.NextCycleAtMs : MonotonicMs;

    /// <summary>Moves to the next cycle, and delivers the demand alone.</summary>
    public void SendDemand(double demandMw)
    {
        Wait();
        Send("demand", "{\"mw\":" + MeterText(demandMw) + "}");
    }

    /// <param name="unit">Whose meter reports.</param>
    /// <param name="moreFields">Each with a comma before it.</param>
    public void SendTelemetry(int unit, string moreFields) =>
        Send("unit/" + Controller.Fleet.Ids[unit] + "/telemetry", "{\"mw\":" + MeterText(MeterMw[unit]) + moreFields + "}");

    /// <summary>Delivers ASCII text on a topic under the plant's own.</summary>
    public void Send(string topic, string payload) => Link.Deliver(TopicRoot + topic, payload);

    /// <summary>Runs the cycle that is due, and moves each unit that was sent a setpoint.</summary>
    public void Decide()
    {
        long before = Controller.CycleNumber;
        Controller.Poll();
        Link.EchoState();
        if (Controller.CycleNumber != before)
        {
            Outcome outcome = Outcome;
            for (int unit = 0; unit < MeterMw.Length; unit++)
            {
                MeterMw[unit] = outcome.IsControl && outcome.HasSetpoint[unit] ? outcome.SetpointMw[unit] : MeterMw[unit];
            }
        }
    }

    byte[]? IStore.Read(string name) => null;

    void IStore.Write(string name, byte[] content)
    {
    }

    // Not by the core's own writer, whose instructions would be counted.
    public string MeterText(double mw)
    {
        long scale = 1;
        for (int digit = 0; digit < MeterDecimals; digit++)
        {
            scale *= 10;
        }

        long steps = (long)(((mw < 0 ? -mw : mw) * scale) + 0.5);
        return (mw < 0 ? "-" : "") + Digits(steps / scale) + "." + Digits(scale + (steps % scale)).Substring(1);
    }

    private static string Digits(long number) => (number < 10 ? "" : Digits(number / 10)) + "0123456789".Substring((int)(number % 10), 1);
}
