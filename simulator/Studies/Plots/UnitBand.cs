using Basepoint.Model;

namespace Basepoint.Studies.Plots;

/// <summary>The units that share one colour in a stack.</summary>
internal sealed record UnitBand(string Name, int[] Units)
{
    private const int MostBands = 12;

    /// <summary>The steadiest comes first, and a large fleet's smaller units share the last.</summary>
    public static UnitBand[] Of(Fleet fleet, double[][] outputsMw)
    {
        double Mean(int unit) => outputsMw.Average(row => Math.Abs(row[unit]));
        double Swing(int unit) => (outputsMw.Max(row => row[unit]) - outputsMw.Min(row => row[unit])) / (Mean(unit) + 1e-9);
        int[] units = [.. Enumerable.Range(0, fleet.UnitCount).OrderByDescending(Mean)];
        int named = units.Length <= MostBands ? units.Length : MostBands - 1;
        IEnumerable<UnitBand> own = units[..named].OrderBy(Swing).Select(unit => new UnitBand(fleet.Ids[unit], [unit]));
        return named == units.Length ? [.. own] : [.. own, new UnitBand($"{units.Length - named} other units", units[named..])];
    }

    public double[] Series(double[][] outputsMw, PowerUnit power) => [.. outputsMw.Select(row => power.From(Units.Sum(unit => row[unit])))];
}
