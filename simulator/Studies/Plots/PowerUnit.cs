using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Studies.Plots;

/// <summary>The unit in which people read a fleet's powers. JSON and CSV stay in MW.</summary>
internal sealed record PowerUnit(string Name, double PerMw)
{
    public static readonly PowerUnit Megawatts = new("MW", 1);

    private static readonly PowerUnit Kilowatts = new("kW", 1000);

    public string EnergyName => Name + "h";

    public static PowerUnit Of(Fleet fleet) => fleet.ReportsInKw ? Kilowatts : Megawatts;

    /// <summary>A power or an energy, in this unit.</summary>
    public double From(double mw) => mw * PerMw;

    /// <summary>To the nearest watt, without the unit.</summary>
    public string Figure(double mw) => NumberText.Rounded(PerMw == 1 ? mw : Math.Round(From(mw), 3));

    public string Text(double mw) => $"{Figure(mw)} {Name}";
}
