using Basepoint.Model;

namespace Basepoint.Formats;

/// <summary>
/// The first pass over a case: checks its syntax, version and size, and counts what it holds. The fleet's arrays are then made
/// once at their final size, and a device can tell beforehand whether they fit. Values of the wrong type are left to the second pass.
/// </summary>
internal sealed class CaseCensus
{
    public int UnitCount;
    public int FuelCount;
    public int ZoneCount;
    public int ProfileCount;
    public int BatteryCount;
    public int RenewableCount;
    public bool HasGrid;
    public bool HasLosses;

    /// <summary>In order of first mention.</summary>
    public string[] Pollutants = new string[0];

    private readonly CaseCursor cursor;
    private readonly JsonReader json;

    private CaseCensus(CaseCursor cursor)
    {
        this.cursor = cursor;
        json = cursor.Json;
    }

    /// <exception cref="CaseFormatException">The text is not JSON, has a later format, or is past a limit.</exception>
    public static CaseCensus Take(byte[] utf8, int start, int length)
    {
        var census = new CaseCensus(new CaseCursor(utf8, start, length));
        census.CountCase();
        return census;
    }

    private void CountCase()
    {
        if (json.Next() != JsonToken.ObjectStart)
        {
            throw cursor.Fault(cursor.AtEnd ? "the file is empty" : "a case is a JSON object, which starts with {");
        }

        while (cursor.Next() == JsonToken.Key)
        {
            if (json.Is("format"))
            {
                CheckFormat();
            }
            else if (json.Is("units"))
            {
                CountUnits();
            }
            else if (json.Is("profileMw"))
            {
                ProfileCount += CountItems(FleetRules.MaxProfileIntervals, "intervals in profileMw");
            }
            else if (json.Is("batteries"))
            {
                BatteryCount += CountItems(FleetRules.MaxPerKind, "batteries");
            }
            else if (json.Is("renewables"))
            {
                RenewableCount += CountItems(FleetRules.MaxPerKind, "renewables");
            }
            else
            {
                bool isLosses = json.Is("losses");
                bool isGrid = json.Is("grid");
                cursor.Next();
                HasLosses |= isLosses && cursor.Token == JsonToken.ObjectStart;
                HasGrid |= isGrid && cursor.Token != JsonToken.Null;
                cursor.Skip();
            }
        }

        cursor.Next();
    }

    private void CheckFormat()
    {
        if (cursor.Next() == JsonToken.Number && json.Number > CaseReader.Format)
        {
            throw cursor.Fault("the case has format " + NumberText.Format(json.Number) + ", but this version of Basepoint reads only format 1; upgrade it");
        }

        cursor.Skip();
    }

    private void CountUnits()
    {
        for (bool inList = Enter(JsonToken.ArrayStart); inList && cursor.NextItem();)
        {
            Limit(++UnitCount, FleetRules.MaxUnits, "units");
            cursor.EnterResource(ResourceKind.Unit, UnitCount);
            for (bool inUnit = Entered(JsonToken.ObjectStart); inUnit && cursor.Next() == JsonToken.Key;)
            {
                if (json.Is("zonesMw"))
                {
                    ZoneCount += CountItems(FleetRules.MaxPerUnit, "zones in a unit");
                }
                else if (json.Is("fuels"))
                {
                    CountFuels();
                }
                else
                {
                    SkipValue();
                }
            }

            cursor.LeaveResource();
        }
    }

    private void CountFuels()
    {
        int before = FuelCount;
        for (bool inList = Enter(JsonToken.ArrayStart); inList && cursor.NextItem();)
        {
            Limit(++FuelCount, FleetRules.MaxFuels, "fuels in a fleet");
            Limit(FuelCount - before, FleetRules.MaxPerUnit, "fuels in a unit");
            for (bool inFuel = Entered(JsonToken.ObjectStart); inFuel && cursor.Next() == JsonToken.Key;)
            {
                if (!json.Is("emissions"))
                {
                    SkipValue();
                    continue;
                }

                for (bool inEmissions = Enter(JsonToken.ObjectStart); inEmissions && cursor.Next() == JsonToken.Key; SkipValue())
                {
                    NotePollutant(cursor.Text());
                }
            }
        }
    }

    private void NotePollutant(string name)
    {
        foreach (string known in Pollutants)
        {
            if (known == name)
            {
                return;
            }
        }

        string? fault = FleetRules.LabelFault(name);
        if (fault != null)
        {
            throw cursor.Fault("a pollutant's name " + fault);
        }

        Limit(Pollutants.Length + 1, FleetRules.MaxPollutants, "pollutants");
        string[] longer = new string[Pollutants.Length + 1];
        for (int index = 0; index < Pollutants.Length; index++)
        {
            longer[index] = Spelling.Fold(Pollutants[index]) != Spelling.Fold(name) ? Pollutants[index]
                : throw cursor.Fault("the pollutant " + Spelling.Quote(name) + " is spelt " + Spelling.Quote(Pollutants[index]) + " earlier; use one spelling");
        }

        longer[Pollutants.Length] = name;
        Pollutants = longer;
    }

    private int CountItems(int limit, string what)
    {
        int count = 0;
        for (bool inList = Enter(JsonToken.ArrayStart); inList && cursor.NextItem(); cursor.Skip())
        {
            Limit(++count, limit, what);
        }

        return count;
    }

    private void SkipValue()
    {
        if (!json.SkipValue())
        {
            throw cursor.Fault(json.Problem);
        }
    }

    private bool Enter(JsonToken opening)
    {
        cursor.Next();
        return Entered(opening);
    }

    /// <summary>True if the current value opens that way. Any other is skipped.</summary>
    private bool Entered(JsonToken opening)
    {
        if (cursor.Token != opening)
        {
            cursor.Skip();
        }

        return cursor.Token == opening;
    }

    private void Limit(int count, int limit, string what)
    {
        if (count > limit)
        {
            throw cursor.Fault("the case is past the limit of " + limit + " " + what);
        }
    }
}
