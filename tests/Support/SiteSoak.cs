using System.Globalization;
using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Tests.Support;

/// <summary>Runs a site under made-up weather, wrong forecasts and seeded faults, and throws when a limit, a timer or a charge is broken.</summary>
internal sealed class SiteSoak
{
    public static readonly string[] CaseNames = ["island-hybrid", "mine", "factory"];

    private const double NearMw = 3e-6;

    private readonly Random random;
    private readonly Fleet fleet;
    private readonly Battery[] batteries;
    private readonly double sizeMw;
    private readonly double[] switchedAtMinutes;
    private readonly double[] lastSoc;
    private readonly bool[] wasOn;
    private readonly byte[] lastRequest;
    private double loadShare = 0.5;
    private double sunShare = 0.8;

    public SiteSoak(string name, int seed, bool isBoard)
    {
        fleet = CaseReader.Read(File.ReadAllBytes(Checkout.PlanPath(name + ".json")));
        batteries = fleet.Batteries;
        random = new Random(seed);
        sizeMw = fleet.MaxMw.Sum();
        Rig = new SiteRig(fleet, isBoard, isBoard ? 10_000 : 30_000);
        switchedAtMinutes = [.. fleet.Ids.Select(_ => -1e9)];
        (lastSoc, wasOn, lastRequest) = ([.. Rig.SocShare], [.. Rig.IsOn], new byte[fleet.UnitCount]);
    }

    public SiteRig Rig { get; }

    public int AllocatingCycles { get; private set; }

    /// <summary>How many cycles ended in each status.</summary>
    public Dictionary<string, int> Statuses { get; } = [];

    /// <summary>Every alarm that has stood.</summary>
    public int Alarms { get; private set; }

    public void Run(int cycles)
    {
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            if (random.Next(40) == 0)
            {
                Disturb(random.Next(fleet.ResourceCount));
            }

            double day = Math.Sin(2 * Math.PI * ((Rig.Minutes / 1440) - 0.25));
            Rig.LoadMw = sizeMw * (loadShare + (0.1 * day) + (0.004 * random.NextDouble()));
            for (int index = fleet.FirstRenewable; index < fleet.GridIndex; index++)
            {
                Rig.AvailableMw[index] = fleet.HighestMw(index) * sunShare * Math.Max(0, day);
            }

            NoteSwitches();
            Rig.Cycle();
            Judge();
        }
    }

    private void NoteSwitches()
    {
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            switchedAtMinutes[unit] = wasOn[unit] == Rig.IsOn[unit] ? switchedAtMinutes[unit] : Rig.Minutes;
            wasOn[unit] = Rig.IsOn[unit];
        }
    }

    private void Judge()
    {
        Outcome outcome = Rig.Outcome;
        Statuses[outcome.Status] = Statuses.GetValueOrDefault(outcome.Status) + 1;
        AllocatingCycles += Rig.AllocatedBytes > 0 && Rig.Minutes > 5 ? 1 : 0;
        Alarms |= outcome.UnitAlarms.Aggregate(outcome.Alarms, (all, own) => all | own);
        Require((outcome.Alarms & Alarm.CheckFailed) == 0, 0, "the final check failed");
        for (int index = 0; index < fleet.ResourceCount; index++)
        {
            Require(!outcome.IsSent(index) || (outcome.SentMw(index) >= fleet.LowestMw(index) - NearMw && outcome.SentMw(index) <= fleet.HighestMw(index) + NearMw), index, "a limit is broken");
        }

        for (int place = 0, index = fleet.FirstBattery; place < batteries.Length; place++, index++)
        {
            double soc = Rig.SocShare[index];
            Require(soc >= Math.Min(lastSoc[index], batteries[place].MinSocShare) - 1e-6 && soc <= Math.Max(lastSoc[index], batteries[place].MaxSocShare) + 1e-6, index, "the charge is out of its limits");
            lastSoc[index] = soc;
        }

        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            JudgeRequest(unit, outcome.Run(unit));
        }
    }

    private void JudgeRequest(int unit, byte request)
    {
        double minutes = Rig.Minutes - (Rig.Settings.CycleMs / 60000.0) - switchedAtMinutes[unit] + 1e-6;
        bool isOut = Rig.Settings.Site!.IsOutOfService[unit];
        if (request == RunRequest.Run && lastRequest[unit] != RunRequest.Run && !wasOn[unit] && Rig.Outcome.State[unit] == UnitState.Off)
        {
            Require(minutes >= fleet.MinRestMinutes![unit], unit, "a start cuts its rest short");
            Require(!isOut && !Rig.Site.IsLockedOut[unit], unit, "it is started, though out of service or locked out");
        }
        else if (request == RunRequest.Stop && lastRequest[unit] == RunRequest.Run && wasOn[unit] && Rig.Outcome.State[unit] != UnitState.Off)
        {
            Require(isOut || minutes >= fleet.MinRunMinutes![unit], unit, "a stop cuts its run short");
            Require(Rig.Site.IsFormed || Rig.Outcome.State.Count(state => state != UnitState.Off) > 1, unit, "the last that forms the grid is stopped");
        }

        lastRequest[unit] = request;
    }

    private void Require(bool holds, int index, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidOperationException(string.Create(CultureInfo.InvariantCulture, $"{fleet.Name}, minute {Rig.Minutes:F1}, {fleet.ResourceId(index)}: {otherwise}"));
        }
    }

    private void Disturb(int index)
    {
        bool isUnit = index < fleet.UnitCount;
        switch (random.Next(16))
        {
            case 0: loadShare = 0.2 + (0.5 * random.NextDouble()); break;
            case 1 or 2: sunShare = random.NextDouble(); break;
            case 3: Rig.IsOn[index] &= !(isUnit || index == fleet.GridIndex) || Rig.IsSilent[index]; break;
            case 4: Rig.FailsToStart[index] = true; break;
            case 5: Rig.HidesReading[index] = true; break;
            case 6: Rig.IsSilent[index] = !isUnit; break;
            case 7: SendWrongForecast(); break;
            case 8: Command(index); break;
            default: Mend(index); break;
        }
    }

    private void Command(int index)
    {
        Rig.Settings.Site!.IsOutOfService[index] = random.Next(2) == 0;
        Rig.Settings.Site.ReserveLoadShare = 0.05 * random.Next(3);
        Rig.Settings.Solver = random.Next(12) switch { 0 => "gwo", 1 => "mfo-bat", _ => "auto" };
        Rig.Apply();
    }

    private void Mend(int index)
    {
        Rig.FailsToStart[index] = Rig.HidesReading[index] = Rig.IsSilent[index] = Rig.Settings.Site!.IsOutOfService[index] = false;
        Rig.IsOn[index] |= index >= fleet.UnitCount;
        if (index < fleet.UnitCount)
        {
            Rig.Horizon.Roster.ClearLockOut(index);
        }

        Rig.Apply();
    }

    private void SendWrongForecast()
    {
        string Series(double low, double high) => string.Join(',', Enumerable.Range(0, 12).Select(_ => (low + ((high - low) * random.NextDouble())).ToString("F3", CultureInfo.InvariantCulture)));
        DateTime start = DateTimeOffset.FromUnixTimeMilliseconds(Rig.EpochMs).UtcDateTime.AddMinutes(Math.Floor(Rig.Minutes));
        string? refusal = Rig.Forecast(
            $$"""{"start":"{{start:O}}","intervalMinutes":30,"load":[{{Series(0, sizeMw)}}],"Solar":[{{Series(0, fleet.Renewables[0].MaxMw)}}],"importPrice":[{{Series(-100, 400)}}]}""");
        Require(refusal == null, 0, refusal ?? "");
    }
}
