using System.Globalization;

namespace Basepoint.Tests.Support;

/// <summary>Small hybrid plants whose right dispatch can be worked out by hand, as case files.</summary>
internal static class SiteCases
{
    public const string Solar = """ "renewables":[{"id":"Solar","maxMw":0.6}] """;

    /// <summary>G always runs, from 0.1 to 0.5 MW at 20 + 300 P, beside a battery of 1 MWh and 0.3 MW.</summary>
    public static string Island { get; } = Case(Unit("G", 0.1, 0.5, 20, 300), Battery(), Solar, "\"reserveMinutes\":0");

    /// <summary>No unit: a grid of 1 MW in and 0.2 MW out, and the battery at 95% each way.</summary>
    public static string OnGrid { get; } = Case("", Battery("\"chargeEfficiency\":0.95,\"dischargeEfficiency\":0.95,"), Solar, Grid(), "\"reserveMinutes\":0");

    public static string Case(string units, params string[] more) => $$"""{"format":1,"name":"site","intervalMinutes":15,{{string.Concat(more.Select(part => part + ","))}}"units":[{{units}}]}""";

    public static string Unit(string id, double minMw, double maxMw, double c0, double c1, string more = "", double c2 = 0) => string.Create(
        CultureInfo.InvariantCulture,
        $$$"""{{{{more}}}"id":"{{{id}}}","minMw":{{{minMw}}},"maxMw":{{{maxMw}}},"fuels":[{"fromMw":{{{minMw}}},"toMw":{{{maxMw}}},"cost":{"c0":{{{c0}}},"c1":{{{c1}}},"c2":{{{c2}}}}}]}""");

    /// <summary>A set of 0.15 to 0.5 MW that may stop, with a least run of 30 minutes and a rest of 15.</summary>
    public static string Set(string id, bool runs, string more = "") =>
        Unit(id, 0.15, 0.5, 20, 300, more + "\"mayStop\":true,\"startCost\":5,\"minRunMinutes\":30,\"minRestMinutes\":15," + (runs ? "\"initialMw\":0.3," : ""));

    public static string Battery(string more = "") =>
        $$""" "batteries":[{{{more}}"id":"Battery","capacityMwh":1,"maxChargeMw":0.3,"maxDischargeMw":0.3,"minSocShare":0.1,"maxSocShare":0.9}] """;

    public static string Grid(string more = "") => $$""" "grid":{{{more}}"id":"Grid","maxImportMw":1,"maxExportMw":0.2} """;

    /// <summary>A price for the first hour, and another for the 23 after it.</summary>
    public static string Prices(DateTimeOffset start, int first, int rest) =>
        $$"""{"start":"{{start.UtcDateTime:O}}","intervalMinutes":60,"importPrice":[{{first}}{{string.Concat(Enumerable.Repeat($",{rest}", 23))}}]}""";
}
