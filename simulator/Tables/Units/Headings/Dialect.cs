using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Units.Headings;

/// <summary>A published format whose headings leave their units to its manual.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Meanings">What each heading holds.</param>
/// <param name="Unused">The starts of its other headings, which would otherwise look meant.</param>
internal sealed record Dialect(string Name, Dictionary<string, (Field Field, Measure Measure, string Tag)> Meanings, string[] Unused)
{
    private static readonly Measure Share = Measure.None with { Power = Measure.ShareOfRating };
    private static readonly Measure Hours = Measure.None with { Time = "h" };
    private static readonly Measure Heat = Measure.None with { Amount = "mmbtu" };
    private static readonly Measure HeatRate = new("kw", 1, "h", "", "btu");

    /// <summary>Its snapshots are taken to be hours, and an empty cell has PyPSA's default.</summary>
    public static Dialect PyPsa { get; } = new(
        "PyPSA",
        new(StringComparer.OrdinalIgnoreCase)
        {
            ["p_min_pu"] = (Field.Min, Share, ""),
            ["p_max_pu"] = (Field.Max, Share, ""),
            ["p_init"] = (Field.Initial, Measure.None, ""),
            ["marginal_cost_quadratic"] = (Field.C2, Measure.None, ""),
            ["stand_by_cost"] = (Field.C0, Measure.None, ""),
            ["min_up_time"] = (Field.MinRun, Hours, ""),
            ["min_down_time"] = (Field.MinRest, Hours, ""),
            ["ramp_limit_up"] = (Field.RampUp, Share with { Time = "h" }, ""),
            ["ramp_limit_down"] = (Field.RampDown, Share with { Time = "h" }, ""),
        },
        ["p_nom_", "ramp_limit_s", "shut_down_cost", "up_time_before", "down_time_before", "p_set", "q_set", "capital_cost", "overnight_cost", "fom_cost", "e_sum_", "maint"]);

    /// <summary>The Reliability Test System of the Grid Modernization Lab Consortium. Its MBTU are millions.</summary>
    public static Dialect RtsGmlc { get; } = new(
        "RTS-GMLC",
        new(
            Enumerable.Range(0, 10).SelectMany(point => new KeyValuePair<string, (Field, Measure, string)>[]
            {
                new($"Output_pct_{point}", (Field.CurveShare, Measure.None, $"{point}")),
                new(point == 0 ? "HR_avg_0" : $"HR_incr_{point}", (Field.CurveHeat, HeatRate, $"{point}")),
            }),
            StringComparer.OrdinalIgnoreCase)
        {
            ["GEN UID"] = (Field.Id, Measure.None, "id"),
            ["Start Time Cold Hr"] = (Field.ColdAfter, Hours, ""),
            ["Start Heat Hot MBTU"] = (Field.StartFuel, Heat, ""),
            ["Start Heat Hot MMBTU"] = (Field.StartFuel, Heat, ""),
            ["Start Heat Cold MBTU"] = (Field.ColdStartFuel, Heat, ""),
            ["Start Heat Cold MMBTU"] = (Field.ColdStartFuel, Heat, ""),
            ["Non Fuel Start Cost $"] = (Field.StartCost, Measure.None with { Currency = "$" }, ""),
        },
        ["MW Inj", "Emissions ", "Start Time ", "Start Heat Warm", "Fuel Sulfur", "Non Fuel Shutdown", "Pump Load", "Storage Roundtrip", "Base MVA"]);

    /// <returns>Null for a table in the user's own words.</returns>
    public static Dialect? Of(Row header) =>
        Has(header, "p_nom") || Has(header, "p_nom_extendable") ? PyPsa : Has(header, "HR_avg_0") && Has(header, "Output_pct_0") ? RtsGmlc : null;

    public bool LeavesOut(Cell heading) => Array.Exists(Unused, start => heading.Text.StartsWith(start, StringComparison.OrdinalIgnoreCase)) && !Meanings.ContainsKey(heading.Text);

    public Heading? Parse(Cell cell) =>
        Meanings.TryGetValue(cell.Text, out var meaning) ? new Heading(cell, meaning.Field, meaning.Measure, meaning.Tag) : LeavesOut(cell) ? null : Heading.Parse(cell);

    private static bool Has(Row header, string name) => header.Filled.Any(cell => cell.Text.Equals(name, StringComparison.OrdinalIgnoreCase));
}
