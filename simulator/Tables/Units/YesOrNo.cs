using Basepoint.Tables.Units.Headings;

namespace Basepoint.Tables.Units;

internal static class YesOrNo
{
    /// <summary>Takes the words that spreadsheets write for true and false in the commoner languages too.</summary>
    public static bool? Parse(string text) => text.ToLowerInvariant() switch
    {
        "yes" or "y" or "true" or "t" or "1" or "1.0" or "x" or "✓" or "ja" or "wahr" or "oui" or "vrai" or "sí" or "si" or "verdadero" => true,
        "no" or "n" or "false" or "f" or "0" or "0.0" or "nein" or "falsch" or "non" or "faux" or "falso" => false,
        _ => null,
    };

    /// <summary>Also takes the words of a status, and the codes of the US Energy Information Administration.</summary>
    public static bool? InService(string text) => Parse(text) ?? (text == "-1" || SaysAbsent(text) ? false : Words(text) switch
    {
        "on" or "in" or "online" or "inservice" or "available" or "active" or "enabled" or "operating" or "operational" or "operable" or "running" or "standby" or "ready" or "ok" or "auto" or "existing" or "op" or "sb" or "100%" or "100" => true,
        "off" or "out" or "offline" or "oos" or "notavailable" or "inactive" or "disabled" or "fault" or "faulty" or "failed" or "shutdown" or "0%" => false,
        "forced" or "planned" or "proposed" or "os" or "oa" or "re" => false,
        _ => null,
    });

    /// <summary>True for the words that take a unit out of service under any heading.</summary>
    public static bool SaysAbsent(string text) => Words(text)
        is "outofservice" or "notinservice" or "unavailable" or "outage" or "forcedoutage" or "plannedoutage" or "onoutage" or "maintenance" or "inmaintenance" or "undermaintenance"
        or "overhaul" or "repair" or "underrepair" or "retired" or "decommissioned" or "mothballed" or "underconstruction";

    public static bool? Runs(string text) => Parse(text) ?? Heading.Fold(text) switch
    {
        "on" or "online" or "running" => true,
        "off" or "offline" or "stopped" => false,
        _ => null,
    };

    /// <summary>Of "(OP) Operating", the code.</summary>
    private static string Words(string text) => Heading.Fold(text is ['(', _, _, ')', ..] ? text[1..3] : text);
}
