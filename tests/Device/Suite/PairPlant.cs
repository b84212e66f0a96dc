using Basepoint.Budget.Bench;
using Basepoint.Control.Reporting;
using Basepoint.Formats;

namespace Basepoint.DeviceTests;

/// <summary>Units A and B on the bench, with the text that was last published to them.</summary>
internal sealed class PairPlant
{
    public PairPlant(string fleet, string settings, double meterAMw, double meterBMw)
    {
        Bench = new BenchPlant(Fleets.Read(fleet), settings) { MeterDecimals = 6 };
        Bench.MeterMw[0] = meterAMw;
        Bench.MeterMw[1] = meterBMw;
        Bench.Link.Listener = Hear;

        // A controller listens for three cycles first. No input comes, so no unit moves.
        while (Bench.Controller.CycleNumber == 0)
        {
            Bench.Wait();
            Bench.Decide();
        }
    }

    public BenchPlant Bench { get; }

    public Outcome Outcome => Bench.Outcome;

    /// <summary>The fields that A's telemetry carries after mw.</summary>
    public string FieldsOfA { get; set; } = "";

    /// <summary>The same for B; null for a meter that is silent.</summary>
    public string? FieldsOfB { get; set; } = "";

    /// <summary>This cycle's setpoint message; null if none was sent.</summary>
    public string? SentToA { get; private set; }

    public string? SentToB { get; private set; }

    public string? Ack { get; private set; }

    public PairPlant Run(double demandMw, int cycles = 1)
    {
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            SentToA = SentToB = null;
            Bench.SendDemand(demandMw);
            Bench.SendTelemetry(0, FieldsOfA);
            if (FieldsOfB != null)
            {
                Bench.SendTelemetry(1, FieldsOfB);
            }

            Bench.Decide();
        }

        return this;
    }

    public void ExpectMw(double unitAMw, double unitBMw)
    {
        Expect.Near(unitAMw, Bench.MeterMw[0], 1e-3);
        Expect.Near(unitBMw, Bench.MeterMw[1], 1e-3);
    }

    private void Hear(string topic, byte[]? payload, int length, bool retained)
    {
        switch (topic.Substring(BenchPlant.TopicRoot.Length))
        {
            case "unit/A/setpoint":
                SentToA = Utf8.Decode(payload!, 0, length);
                break;
            case "unit/B/setpoint":
                SentToB = Utf8.Decode(payload!, 0, length);
                break;
            case "ack":
                Ack = Utf8.Decode(payload!, 0, length);
                break;
        }
    }
}
