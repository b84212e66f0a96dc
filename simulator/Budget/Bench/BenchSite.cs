using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Model;

namespace Basepoint.Budget.Bench;

/// <summary>A hybrid plant on the bench. Its sets start and stop as they are asked. Every resource reports its mode, and its hours, its charge or what is available.</summary>
internal sealed class BenchSite
{
    private const int MostCyclesToStart = 10;
    private const string Hours = ",\"runHours\":12345.6";

    private readonly Fleet fleet;
    private readonly double[] outputMw;

    /// <summary>Each battery's charge, at its place in a list of outputs.</summary>
    private readonly double[] socShare;
    private readonly bool[] isOn;

    // The fleet's own members are the core's, and calling them would be counted.
    private readonly string[] ids;
    private readonly double[] sizes;
    private readonly int firstBattery;
    private readonly int firstRenewable;
    private readonly int gridIndex;

    /// <param name="fleet">The plant.</param>
    /// <param name="settings">More lines for nf.config.</param>
    public BenchSite(Fleet fleet, string settings)
    {
        this.fleet = fleet;
        Plant = new BenchPlant(fleet, "startStop = command\n" + settings);
        ids = fleet.ResourceIds();
        firstBattery = fleet.FirstBattery;
        firstRenewable = fleet.FirstRenewable;
        gridIndex = fleet.GridIndex;
        outputMw = new double[ids.Length];
        socShare = new double[ids.Length];
        sizes = new double[ids.Length];
        isOn = new bool[ids.Length];
        for (int index = 0; index < ids.Length; index++)
        {
            bool isBattery = index >= firstBattery && index < firstRenewable;
            isOn[index] = index >= firstBattery || fleet.RunsAtFirst(index);
            outputMw[index] = index < firstBattery && isOn[index] ? fleet.MinMw[index] : 0;
            socShare[index] = isBattery ? fleet.Batteries[index - firstBattery].InitialSocShare : 0;
            sizes[index] = isBattery ? fleet.Batteries[index - firstBattery].CapacityMwh : fleet.HighestMw(index);
        }
    }

    public BenchPlant Plant { get; }

    /// <summary>The share of each renewable's rating that is available.</summary>
    public double WeatherShare { get; set; } = 0.2;

    public void Start(double loadMw)
    {
        for (int cycle = 0; cycle < MostCyclesToStart && Plant.Controller.CycleNumber == 0; cycle++)
        {
            Cycle(loadMw);
            Obey();
        }
    }

    /// <summary>Every meter reports, and the controller decides.</summary>
    public void Cycle(double loadMw)
    {
        Plant.SendDemand(loadMw);
        for (int index = 0; index < ids.Length; index++)
        {
            string more = index < firstBattery ? ",\"mode\":\"auto\"" + Hours
                : index < firstRenewable ? ",\"mode\":\"auto\",\"socShare\":" + Plant.MeterText(socShare[index])
                : index < gridIndex ? ",\"mode\":\"auto\",\"availableMw\":" + Plant.MeterText(WeatherShare * sizes[index]) : ",\"mode\":\"swing\"";
            Plant.Send("unit/" + ids[index] + "/telemetry", isOn[index] ? "{\"mw\":" + Plant.MeterText(outputMw[index]) + more + "}" : "{\"mw\":0,\"mode\":\"off\"" + Hours + "}");
        }

        Plant.Controller.Poll();
        Plant.Link.EchoState();
    }

    /// <summary>The equipment does what the last cycle asked.</summary>
    public void Obey()
    {
        Outcome outcome = Plant.Outcome;
        for (int index = 0; index < ids.Length && outcome.HasDispatch; index++)
        {
            if (index < firstBattery)
            {
                isOn[index] = outcome.Run(index) == RunRequest.None ? isOn[index] : outcome.Run(index) == RunRequest.Run;
                outputMw[index] = !isOn[index] ? 0 : outcome.IsSent(index) ? outcome.SentMw(index) : fleet.MinMw[index];
                continue;
            }

            outputMw[index] = outcome.ExpectedMw(index);
            socShare[index] -= index < firstRenewable ? outputMw[index] * Plant.Controller.Settings.CycleMs / 3600000 / sizes[index] : 0;
        }
    }
}
