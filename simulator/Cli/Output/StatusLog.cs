using Basepoint.Control.Reporting;
using Basepoint.Model;

namespace Basepoint.Cli.Output;

/// <summary>Logs the controller's status and alarms when they have changed, and the change has lasted a few cycles.</summary>
internal sealed class StatusLog(Action<string> log)
{
    private const int CyclesToLast = 3;
    private const int MostUnitsNamed = 6;

    private string? logged;
    private string? latest;
    private int cyclesLasted;

    public static string Describe(Fleet fleet, Outcome outcome)
    {
        int[] alarmed = [.. Enumerable.Range(0, outcome.UnitAlarms.Length).Where(unit => outcome.UnitAlarms[unit] != 0)];
        string[] alarms =
        [
            .. Alarm.Codes(outcome.Alarms).Where(code => code != outcome.Status),
            .. alarmed.Take(MostUnitsNamed).Select(unit => $"{fleet.ResourceId(unit)} {string.Join(" and ", Alarm.Codes(outcome.UnitAlarms[unit]))}"),
            .. alarmed.Length > MostUnitsNamed ? [$"{alarmed.Length - MostUnitsNamed} more units"] : Array.Empty<string>(),
        ];
        return outcome.Status
            + (outcome.Reason is null ? "" : $" ({outcome.Reason})")
            + (outcome.Status == CycleStatus.Waiting ? outcome.HasDemand ? " for telemetry" : " for the demand" : "")
            + (outcome.IsControl ? "" : ", advisory")
            + (alarms.Length == 0 ? "" : "; alarms: " + string.Join(", ", alarms));
    }

    public void Note(Fleet fleet, Outcome outcome)
    {
        string status = Describe(fleet, outcome);
        cyclesLasted = status == latest ? Math.Min(cyclesLasted + 1, CyclesToLast) : 1;
        latest = status;
        if (cyclesLasted == CyclesToLast && status != logged)
        {
            logged = status;
            log("Status: " + status);
        }
    }
}
