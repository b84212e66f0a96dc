using System.Text;
using Basepoint.Control;
using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Control.Resources;
using Basepoint.Horizon;
using Basepoint.Horizon.Live;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Tests.Support;

/// <summary>
/// The loop of a site, with equipment that obeys at once. Between cycles the grid, then a battery that forms it, then the running sets
/// take up the imbalance. Its arrays are by place in a list of outputs.
/// </summary>
internal sealed class SiteRig
{
    /// <summary>2030-01-07T00:00Z, a Monday.</summary>
    public const long MondayMs = 1_893_974_400_000;

    private readonly Battery[] batteries;
    private readonly double[] toldMw;
    private readonly long[] onLineAtMs;
    private long nowMs;

    /// <param name="fleet">The plant.</param>
    /// <param name="isBoard">False for a desktop's slices.</param>
    /// <param name="cycleMs">The cycle.</param>
    /// <param name="solver">Who dispatches the units.</param>
    public SiteRig(Fleet fleet, bool isBoard, int cycleMs = 2000, string solver = "auto")
    {
        Fleet = fleet;
        batteries = fleet.Batteries;
        Settings = new ControlSettings(fleet) { IsControl = true, CycleMs = cycleMs, Solver = solver, Site = new SiteSettings(fleet) { CommandsStarts = true } };
        Loop = new DispatchCycle(fleet, Settings, Horizons.Create) { SliceInstructions = isBoard ? 0 : 2_000_000 };
        int count = fleet.ResourceCount;
        (OutputMw, toldMw, AvailableMw, SocShare, onLineAtMs) = (new double[count], new double[count], new double[count], new double[count], new long[count]);
        (IsOn, IsSilent, HidesReading, FailsToStart) = (new bool[count], new bool[count], new bool[count], new bool[count]);
        for (int index = 0; index < count; index++)
        {
            IsOn[index] = index >= fleet.UnitCount || fleet.RunsAtFirst(index);
            OutputMw[index] = index < fleet.UnitCount && IsOn[index] ? Math.Max(fleet.InitialMw[index], fleet.MinMw[index]) : 0;
            toldMw[index] = fleet.KindOf(index) == ResourceKind.Renewable ? fleet.HighestMw(index) : OutputMw[index];
            SocShare[index] = fleet.KindOf(index) == ResourceKind.Battery ? batteries[index - fleet.FirstBattery].InitialSocShare : 0;
        }
    }

    public Fleet Fleet { get; }

    public ControlSettings Settings { get; }

    public DispatchCycle Loop { get; }

    public Outcome Outcome => Loop.Outcome;

    public SiteDispatch Site => Outcome.Site!;

    public SiteHorizon Horizon => (SiteHorizon)Loop.Horizon!;

    /// <summary>The time at which the rig's own clock reads 0; 0 for a controller that is not told the time.</summary>
    public long EpochMs { get; set; } = MondayMs;

    public double Minutes => nowMs / 60000.0;

    public double LoadMw { get; set; }

    public double[] OutputMw { get; }

    public double[] AvailableMw { get; }

    public double[] SocShare { get; }

    /// <summary>False for a set at rest, or a lost grid.</summary>
    public bool[] IsOn { get; }

    public bool[] IsSilent { get; }

    /// <summary>True for a resource that reports its power, but not its charge or what is available.</summary>
    public bool[] HidesReading { get; }

    public bool[] FailsToStart { get; }

    /// <summary>True for a grid whose meter says nothing of its breaker.</summary>
    public bool HidesBreaker { get; set; }

    /// <summary>False to keep each charge where the test has put it.</summary>
    public bool MovesCharge { get; set; } = true;

    /// <summary>What nothing could take up in the last cycle; negative for a surplus.</summary>
    public double UnservedMw { get; private set; }

    public double UnservedMwh { get; private set; }

    public int Starts { get; private set; }

    /// <summary>The bytes that the loop allocated in the last cycle.</summary>
    public long AllocatedBytes { get; private set; }

    public int this[string id] => Fleet.IndexOf(id);

    public void Apply() => Loop.Apply(Settings);

    /// <returns>Why the message was refused, or null.</returns>
    public string? Forecast(string json)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(json);
        Horizon.NoteNewForecast();
        return new ForecastReader(Fleet, 600).Read(bytes, 0, bytes.Length, EpochMs == 0 ? 0 : EpochMs + nowMs, Horizon.Forecaster.Given);
    }

    public SiteRig RunMinutes(double minutes, Action? afterEach = null) => Cycle((int)Math.Round(minutes * 60000 / Settings.CycleMs), afterEach);

    /// <summary>The plant meets the load, the meters report, the loop decides, and the plant runs on that for a cycle.</summary>
    public SiteRig Cycle(int count = 1, Action? afterEach = null)
    {
        for (int cycle = 0; cycle < count; cycle++)
        {
            Balance();
            long before = GC.GetAllocatedBytesForCurrentThread();
            Report();
            Horizon.Forecaster.Clock.UnixTimeMs = EpochMs == 0 ? 0 : EpochMs + nowMs;
            Loop.Freeze(nowMs);
            Loop.Decide();
            AllocatedBytes = GC.GetAllocatedBytesForCurrentThread() - before;
            Obey();
            Balance();
            Pass(Settings.CycleMs / 3600000.0);
            afterEach?.Invoke();
        }

        return this;
    }

    private bool IsSwing(int index) => index == Fleet.GridIndex ? IsOn[index]
        : Fleet.KindOf(index) == ResourceKind.Battery && batteries[index - Fleet.FirstBattery].FormsGrid && !(Fleet.Grid != null && IsOn[Fleet.GridIndex]);

    private void Report()
    {
        Inbox inbox = Loop.Inbox;
        inbox.SetDemand(LoadMw, 0, nowMs);
        for (int index = 0; index < OutputMw.Length; index++)
        {
            if (!IsSilent[index])
            {
                byte mode = HidesBreaker && index == Fleet.GridIndex ? UnitMode.Unstated : !IsOn[index] ? UnitMode.Off : IsSwing(index) ? UnitMode.Swing : UnitMode.Auto;
                inbox.SetTelemetry(index, OutputMw[index], mode, nowMs);
                _ = HidesReading[index] || Fleet.KindOf(index) switch
                {
                    ResourceKind.Battery => inbox.SetCharge(index, SocShare[index], nowMs),
                    ResourceKind.Renewable => inbox.SetAvailable(index, AvailableMw[index], nowMs),
                    _ => true,
                };
            }
        }
    }

    private void Obey()
    {
        for (int index = 0; index < toldMw.Length; index++)
        {
            // A battery rests when its setpoint expires.
            toldMw[index] = Outcome.IsSent(index) ? Outcome.SentMw(index) : Fleet.KindOf(index) == ResourceKind.Battery ? 0 : toldMw[index];
        }

        for (int unit = 0; unit < Fleet.UnitCount; unit++)
        {
            byte request = Outcome.Run(unit);
            IsOn[unit] &= request != RunRequest.Stop;
            onLineAtMs[unit] = IsOn[unit] || request != RunRequest.Run ? 0 : onLineAtMs[unit] > 0 ? onLineAtMs[unit] : nowMs + 1 + (long)(1000 * Fleet.Details(unit).StartDelayS);
        }
    }

    private void Pass(double hours)
    {
        nowMs += Settings.CycleMs;
        UnservedMwh += Math.Max(0, UnservedMw) * hours;
        for (int place = 0; MovesCharge && place < batteries.Length; place++)
        {
            int index = Fleet.FirstBattery + place;
            SocShare[index] = batteries[place].StoredAfterMwh(SocShare[index] * batteries[place].CapacityMwh, OutputMw[index], hours) / batteries[place].CapacityMwh;
        }

        for (int unit = 0; unit < Fleet.UnitCount; unit++)
        {
            if (onLineAtMs[unit] > 0 && nowMs + 1 >= onLineAtMs[unit] && !FailsToStart[unit])
            {
                (IsOn[unit], onLineAtMs[unit], toldMw[unit]) = (true, 0, 0);
                Starts++;
            }
        }
    }

    private void Balance()
    {
        double leftMw = LoadMw + Fleet.LossMw(OutputMw);
        for (int index = 0; index < OutputMw.Length; index++)
        {
            leftMw -= OutputMw[index] = !IsOn[index] || IsSwing(index) ? 0 : Fleet.KindOf(index) == ResourceKind.Renewable ? Math.Min(toldMw[index], AvailableMw[index]) : toldMw[index];
        }

        for (int index = OutputMw.Length - 1; index >= Fleet.UnitCount; index--)
        {
            if (IsSwing(index))
            {
                Battery? battery = index == Fleet.GridIndex ? null : batteries[index - Fleet.FirstBattery];
                double perShareMw = battery == null ? 0 : battery.CapacityMwh * 3600000 / Settings.CycleMs;
                double lowMw = battery == null ? Fleet.LowestMw(index) : -Math.Clamp((battery.MaxSocShare - SocShare[index]) * perShareMw / battery.ChargeEfficiency, 0, battery.MaxChargeMw);
                double highMw = battery == null ? Fleet.HighestMw(index) : Math.Clamp((SocShare[index] - battery.MinSocShare) * perShareMw * battery.DischargeEfficiency, 0, battery.MaxDischargeMw);
                leftMw -= OutputMw[index] = Math.Clamp(leftMw, lowMw, highMw);
            }
        }

        for (int index = 0; index < Fleet.GridIndex; index++)
        {
            bool isUnit = index < Fleet.UnitCount;
            double roomMw = isUnit && IsOn[index] ? Fleet.MaxMw[index] - OutputMw[index] : 0;
            double takenMw = isUnit || index >= Fleet.FirstRenewable ? Math.Clamp(leftMw, -Math.Max(0, OutputMw[index]), Math.Max(0, roomMw)) : 0;
            OutputMw[index] += takenMw;
            leftMw -= takenMw;
        }

        UnservedMw = Math.Abs(leftMw) < 1e-5 ? 0 : leftMw;
    }
}
