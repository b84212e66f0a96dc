using System.Text.Json;
using Basepoint.Model;

namespace Basepoint.Cli.Output;

/// <summary>The fuel itself, for the units whose case says at what price their curves were costed.</summary>
/// <param name="fleet">The plant.</param>
/// <param name="fuelCost">A unit's fuel cost at that price.</param>
internal sealed class FuelUse(Fleet fleet, Func<int, double> fuelCost)
{
    private readonly int[] priced = [.. Enumerable.Range(0, fleet.UnitCount).Where(unit => fleet.Details(unit).FuelPrice > 0)];

    public bool IsKnown => priced.Length > 0;

    public IEnumerable<(string Measure, double Quantity)> Totals => priced.GroupBy(Measure).Select(units => (units.Key, units.Sum(Quantity)));

    /// <summary>Null unless every unit has a price, and all have the same measure.</summary>
    public (string Measure, double Quantity)? Sum => priced.Length == fleet.UnitCount && Totals.ToArray() is [var only] ? only : null;

    /// <summary>Empty for a unit without a price.</summary>
    public string Of(int unit) => fleet.Details(unit).FuelPrice > 0 ? $"{Show.Number(Quantity(unit), 4)} {Measure(unit)}" : "";

    /// <param name="output">Gets nothing if no unit has a price.</param>
    /// <param name="per">"/h" for one dispatch.</param>
    public void Print(TextWriter output, string per = "")
    {
        if (IsKnown)
        {
            string others = priced.Length < fleet.UnitCount ? $", by the {priced.Length} of {fleet.UnitCount} units that have a fuelPrice" : "";
            output.WriteFact("Fuel used", string.Join(" and ", Totals.Select(total => $"{Show.Number(total.Quantity, 5)} {total.Measure}{per}")) + others);
        }
    }

    public void WriteMember(Utf8JsonWriter json)
    {
        (string Measure, double Quantity)[] totals = [.. Totals];
        json.WriteKeyed("fuelUsed", [.. totals.Select(total => total.Measure)], index => totals[index].Quantity);
    }

    private string Measure(int unit) => fleet.Details(unit).FuelUnit ?? "units";

    private double Quantity(int unit) => fuelCost(unit) / fleet.Details(unit).FuelPrice;
}
