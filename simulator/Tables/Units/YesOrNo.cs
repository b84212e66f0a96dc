using Basepoint.Tables.Units.Headings;

namespace Basepoint.Tables.Units;

internal static class YesOrNo
{
    /// <summary>Takes the words that spreadsheets write for true and false in the commoner languages too.</summary>
    public static bool? Parse(string text) => text.ToLowerInvariant() switch
    {
        "yes" or "y" or "true" or "t" or "1" or "1.0" or "x" or "✓" or "ja" or "wahr" or "oui" or "vrai" or "sí" or "verdadero" => true,
        "no" or "n" or "false" or "f" or "0" or "0.0" or "nein" or "falsch" or "non" or "faux" or "falso" => false,
        _ => null,
    };

    /// <summary>Also takes the words of a status, and the codes of the US Energy Information Administration.</summary>
    public static bool? InService(string text) => Parse(text) ?? Heading.Fold(text) switch
    {
        "on" or "in" or "online" or "inservice" or "available" or "active" or "enabled" or "operating" or "operational" or "operable" or "running" or "standby" or "ready" or "ok" or "auto" or "existing" or "op" or "sb" => true,
        "off" or "out" or "offline" or "outofservice" or "notinservice" or "oos" or "unavailable" or "notavailable" or "inactive" or "disabled" or "outage" or "maintenance" or "inmaintenance" or "undermaintenance" or "overhaul" or "repair" => false,
        "fault" or "faulty" or "failed" or "retired" or "decommissioned" or "mothballed" or "shutdown" or "planned" or "proposed" or "underconstruction" or "os" or "oa" or "re" => false,
        _ => null,
    };

    public static bool? Runs(string text) => Parse(text) ?? Heading.Fold(text) switch
    {
        "on" or "online" or "running" => true,
        "off" or "offline" or "stopped" => false,
        _ => null,
    };
}
