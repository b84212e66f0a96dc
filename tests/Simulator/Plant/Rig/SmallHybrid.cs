using Basepoint.Model;

namespace Basepoint.Tests.Plant;

/// <summary>Small hybrid plants whose results can be worked by hand.</summary>
internal static class SmallHybrid
{
    /// <summary>0.1 to 0.5 MW at 20 + 300·P.</summary>
    public static string Set(string id = "G", string more = "", double scale = 1) => FormattableString.Invariant(
        $$$"""{"id":"{{{id}}}",{{{more}}}"minMw":{{{0.1 * scale}}},"maxMw":{{{0.5 * scale}}},"fuels":[{"fromMw":{{{0.1 * scale}}},"toMw":{{{0.5 * scale}}},"cost":{"c0":{{{20 * scale}}},"c1":300}}]}""");

    /// <summary>1 MWh and ±0.3 MW, between 10% and 90%.</summary>
    public static string Battery(string more = "") =>
        $$""" "batteries":[{"id":"Battery",{{more}}"capacityMwh":1,"maxChargeMw":0.3,"maxDischargeMw":0.3,"minSocShare":0.1,"maxSocShare":0.9}], """;

    public static string Solar(string more = "") => $$""" "renewables":[{"id":"Solar",{{more}}"maxMw":0.6}], """;

    /// <summary>1 MW in and 0.2 MW out.</summary>
    public static string Grid(string more = "") => $$""" "grid":{"id":"Grid",{{more}}"maxImportMw":1,"maxExportMw":0.2}, """;

    public static string Case(string rest, params string[] sets) => $$"""{"format":1,"name":"small",{{rest}}"units":[{{string.Join(',', sets)}}]}""";

    public static Fleet Fleet(string rest, params string[] sets) => Cases.FromJson(Case(rest, sets));
}
