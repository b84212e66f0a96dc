namespace Basepoint.Tables.Units.Headings;

/// <summary>Amounts of fuel, as <see cref="Measure.Amount"/> names them. A heat converts to a heat and a mass to a mass.</summary>
internal static class FuelUnits
{
    private const double MegajoulesInMillionBtu = 1055.05585262;

    /// <summary>Power engineers' MBtu is a million, like MMBtu.</summary>
    private static readonly Dictionary<string, double> Megajoules = new()
    {
        ["btu"] = MegajoulesInMillionBtu / 1e6,
        ["mbtu"] = MegajoulesInMillionBtu,
        ["mmbtu"] = MegajoulesInMillionBtu,
        ["therm"] = MegajoulesInMillionBtu / 10,
        ["kj"] = 1e-3,
        ["mj"] = 1,
        ["gj"] = 1e3,
        ["kcal"] = 4.1868e-3,
        ["mcal"] = 4.1868,
        ["gcal"] = 4186.8,
        ["kwh"] = 3.6,
        ["mwh"] = 3600,
    };

    private static readonly Dictionary<string, double> Kilograms = new() { ["g"] = 0.001, ["kg"] = 1, ["t"] = 1000, ["lb"] = 0.45359237 };

    private static readonly string[] Spellings = ["L", "Nm3", "Sm3", "Btu", "MBtu", "MMBtu", "kJ", "MJ", "GJ", "Mcal", "Gcal", "kWh", "MWh"];

    public static bool IsHeat(string amount) => Megajoules.ContainsKey(amount);

    /// <summary>How many of the second there are in one of the first; null if that depends on the fuel.</summary>
    public static double? Ratio(string from, string to) =>
        from == to ? 1
        : Megajoules.TryGetValue(from, out double heat) && Megajoules.TryGetValue(to, out double otherHeat) ? heat / otherHeat
        : Kilograms.TryGetValue(from, out double mass) && Kilograms.TryGetValue(to, out double otherMass) ? mass / otherMass
        : null;

    /// <summary>What a price that names no unit is the price of, beside this column of fuel.</summary>
    public static string Priced(Heading heading) => (heading.Measure.Amount, heading.Field) switch
    {
        ("g", _) => "kg",
        ("btu", Field.HeatRate) => "mmbtu",
        ("kj", Field.HeatRate) => "gj",
        ("kcal", Field.HeatRate) => "gcal",
        var (amount, _) => amount,
    };

    /// <summary>As reports show it.</summary>
    public static string Spell(string amount) => Array.Find(Spellings, spelling => spelling.Equals(amount, StringComparison.OrdinalIgnoreCase)) ?? amount;
}
