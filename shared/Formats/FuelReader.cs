using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Formats;

/// <summary>Reads each unit's "fuels", with their cost and emission curves.</summary>
internal sealed class FuelReader(CaseCursor cursor, Fuels fuels)
{
    private readonly string[] fuelKeys = ["fromMw", "toMw", "cost", "name", "emissions"];
    private readonly string[] costKeys = ["c0", "c1", "c2", "c3", "valveAmplitude", "valveFrequency", "valveOriginMw"];
    private readonly string[] emissionKeys = EmissionKeys();

    /// <summary>In the order of <see cref="Fuels.Emissions"/>.</summary>
    public static string[] EmissionKeys() => ["c0", "c1", "c2", "expAmplitude", "expRate"];

    public void ReadAll(int unit)
    {
        int start = cursor.List("fuels");
        int fuel = fuels.Start[unit];
        while (cursor.NextItem())
        {
            ReadFuel(fuel++);
        }

        fuels.Start[unit + 1] = fuel > fuels.Start[unit] ? fuel : throw cursor.FaultAt(start, "the unit needs at least one fuel");
    }

    private static int IndexOf(string[] names, string name)
    {
        int index = 0;
        while (names[index] != name)
        {
            index++;
        }

        return index;
    }

    private void ReadFuel(int fuel)
    {
        int start = cursor.Object("a fuel");
        fuels.ValveOriginMw[fuel] = Real.Huge;
        long seen = 0;
        while (cursor.NextKey(fuelKeys, ref seen))
        {
            switch (cursor.Key)
            {
                case "fromMw":
                    fuels.FromMw[fuel] = cursor.Within(FleetRules.MaxTotalMw);
                    break;
                case "toMw":
                    fuels.ToMw[fuel] = cursor.Within(FleetRules.MaxTotalMw);
                    break;
                case "cost":
                    ReadCost(fuel);
                    break;
                case "name":
                    fuels.Names ??= new string[fuels.FromMw.Length];
                    fuels.Names[fuel] = cursor.Name();
                    break;
                default:
                    ReadEmissions(fuel);
                    break;
            }
        }

        cursor.Require(fuelKeys, 3, seen, start, "the fuel");
        if (fuels.FromMw[fuel] > fuels.ToMw[fuel])
        {
            throw cursor.FaultAt(start, "the fuel's fromMw " + NumberText.Format(fuels.FromMw[fuel]) + " is above its toMw " + NumberText.Format(fuels.ToMw[fuel]));
        }

        if (fuels.ValveOriginMw[fuel] == Real.Huge)
        {
            fuels.ValveOriginMw[fuel] = fuels.FromMw[fuel];
        }
    }

    private void ReadCost(int fuel)
    {
        cursor.Object("cost");
        double[][] columns = [fuels.C0, fuels.C1, fuels.C2, fuels.C3, fuels.ValveAmplitude, fuels.ValveFrequency, fuels.ValveOriginMw];
        long seen = 0;
        while (cursor.NextKey(costKeys, ref seen))
        {
            columns[IndexOf(costKeys, cursor.Key)][fuel] = cursor.Within(FleetRules.MaxValue);
        }

        fuels.ValveFrequency[fuel] = Real.Abs(fuels.ValveFrequency[fuel]);
        fuels.ValveAmplitude[fuel] = fuels.ValveFrequency[fuel] == 0 ? 0 : Real.Abs(fuels.ValveAmplitude[fuel]);
    }

    private void ReadEmissions(int fuel)
    {
        cursor.Object("emissions");
        int named = 0;
        while (cursor.Next() == JsonToken.Key)
        {
            string name = cursor.Json.Text();
            int pollutant = IndexOf(fuels.Pollutants, name);
            named = (named & (1 << pollutant)) == 0 ? named | (1 << pollutant) : throw cursor.Fault("the key " + Spelling.Quote(name) + " is repeated");
            if (cursor.Next() == JsonToken.Null)
            {
                continue;
            }

            cursor.Object("each pollutant's curve, as in \"emissions\": {\"NOx\": {\"c1\": 0.3}},");
            int first = ((fuel * fuels.Pollutants.Length) + pollutant) * Fuels.EmissionTerms;
            long seen = 0;
            while (cursor.NextKey(emissionKeys, ref seen))
            {
                fuels.Emissions[first + IndexOf(emissionKeys, cursor.Key)] = cursor.Within(FleetRules.MaxValue);
            }
        }
    }
}
