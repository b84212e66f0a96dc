using System.Text.RegularExpressions;
using Basepoint.Formats;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Units.Headings;

/// <summary>Tells an extra column, which is harmless to ignore, from one that was meant to count.</summary>
internal static partial class NearMiss
{
    private const string ApparentPower = "is apparent power; multiply it by the power factor, and head it kW or MW";

    /// <summary>A heading with one of these words was meant for a field, unless another column already holds it.</summary>
    private static readonly (string Word, Field[] Fields)[] Telltales =
    [
        ("ramp", [Field.RampUp, Field.RampDown]),
        ("valve", [Field.ValveAmplitude, Field.ValveFrequency]),
        ("prohibit", [Field.Zones]),
        ("forbid", [Field.Zones]),
        ("reserve", [Field.MaxReserve]),
        ("initial", [Field.Initial]),
        ("startcost", [Field.StartCost]),
        ("startup", [Field.StartCost]),
        ("mustrun", [Field.MayStop]),
        ("price", [Field.FuelPrice]),
        ("fuelcost", [Field.FuelPrice]),
        ("heatrate", [Field.HeatRate]),
    ];

    /// <param name="cell">A heading that is not understood.</param>
    /// <param name="has">Whether the table has a column for a field.</param>
    /// <returns>Why it looks meant, and how to write it; null for an extra column.</returns>
    public static string? Explain(Cell cell, Func<Field, bool> has)
    {
        string text = cell.Text[..Math.Min(cell.Text.Length, 200)];
        string name = Heading.Fold(Unit().Replace(text, ""));
        string folded = Heading.Fold(text);
        if (Greek().IsMatch(name))
        {
            return "could be any term, because papers disagree; name it by pollutant and power of P, as in \"NOx c2\"";
        }

        if (Vocabulary.Fields.TryGetValue(name, out Field field) && !IsLabel(field) && !IsCovered(field, has))
        {
            return folded.Contains("va", StringComparison.Ordinal) && field is Field.Min or Field.Max or Field.Rated
                ? ApparentPower
                : $"has a unit that is not understood; convert it, and head it {Spelling.Quote(field == Field.Letter ? name : field.Key())}";
        }

        if (ExplainSynonym(name, folded, has) is { } cause)
        {
            return cause;
        }

        if (Term().IsMatch(text) && !PerFuel().IsMatch(folded))
        {
            return "looks like a term of a curve; costs are c0 to c3, and emissions are headed as in \"NOx c1\" or \"emission Dust c1\"";
        }

        if (Load().IsMatch(text) && Consumption().IsMatch(text))
        {
            return "looks like a point of a fuel table; head it as in \"L/h at 50%\" or \"g/kWh at 50%\"";
        }

        return FindMeant(name, folded, has) is { } meant ? $"is not a known column; did you mean {Spelling.Quote(meant.Key())}? Rename it" : null;
    }

    /// <summary>Short words are too alike to tell: "site" is no slip for "size".</summary>
    public static bool IsSlip(string typed, string known) =>
        typed.Length >= 4 && known.Length >= 4 && known is not ("size" or "prime" or "init") && Math.Abs(typed.Length - known.Length) <= 2
        && Spelling.Distance(typed.ToCharArray(), known.ToCharArray()) <= (known.Length >= 10 ? 2 : 1);

    /// <summary>A column that would change the answer, but for its unit. Costs by the year change no dispatch.</summary>
    private static string? ExplainSynonym(string name, string folded, Func<Field, bool> has)
    {
        Field[] fields = [.. Synonyms.FieldsOf(name).Where(field => !IsCovered(field, has))];
        return Yearly().IsMatch(folded) ? null
            : (fields.Contains(Field.VariableUpkeep) || (fields.Contains(Field.RunCost) && !has(Field.C1) && !has(Field.VariableUpkeep))) && !has(Field.RunCost) ? "could be per hour or per energy; head it as in \"O&M ($/h)\" or \"O&M ($/MWh)\""
            : fields.Contains(Field.C1) && !has(Field.FuelPoint) && !has(Field.HeatRate) ? "does not say what it is the cost of; head it as in \"Cost ($/MWh)\""
            : name == "status" && fields.Length > 0 ? "may say which units are in service; if so, head it \"In service\", with yes or no"
            : fields.Contains(Field.Rated) && folded.Contains("va", StringComparison.Ordinal) ? ApparentPower
            : !IsCovered(Field.Min, has) && !has(Field.FuelPoint) && Least().IsMatch(folded) ? $"may be the least output; if so, head it {Spelling.Quote(Field.Min.Key())} or \"Min (%)\""
            : null;
    }

    private static Field? FindMeant(string name, string folded, Func<Field, bool> has) =>
        Vocabulary.Fields
            .Where(known => !IsLabel(known.Value) && known.Value != Field.Letter && !IsCovered(known.Value, has) && IsSlip(name, known.Key))
            .Select(known => known.Value)
            .Concat(IsSlip(name, "zones") && !has(Field.Zones) ? [Field.Zones] : [])
            .Concat(Telltales.Where(entry => folded.Contains(entry.Word, StringComparison.Ordinal)).SelectMany(entry => entry.Fields).Where(field => !IsCovered(field, has)))
            .Cast<Field?>()
            .FirstOrDefault();

    private static bool IsLabel(Field field) => field is Field.Id or Field.FuelName or Field.Bus;

    private static bool IsCovered(Field field, Func<Field, bool> has) => field switch
    {
        Field.Letter => false,
        Field.Min => has(Field.Min) || has(Field.From),
        Field.MayStop => has(Field.MayStop) || has(Field.MustRun),
        Field.StartCost => has(Field.StartCost) || has(Field.ColdStartCost),
        Field.HeatRate => has(Field.HeatRate) || has(Field.C1) || has(Field.FuelPoint),
        Field.Max or Field.Rated => has(Field.Max) || has(Field.Rated),
        Field.RampUp or Field.RampDown => has(field) || has(Field.Ramp),
        _ => has(field),
    };

    /// <summary>What stands in brackets, or a unit at the end.</summary>
    [GeneratedRegex(@"[(\[].*|\S*/.*|(?i:[kmg]va|[km]w|hp|btu|pct|percent|%).*")]
    private static partial Regex Unit();

    [GeneratedRegex("^(nox|sox|cox|co2|so2)?(alpha|beta|gamma|delta|zeta|eta|xi|lambda|[αβγδζηξλ])i?$")]
    private static partial Regex Greek();

    [GeneratedRegex(@"(?<![a-z0-9])([ac]_?[0-9]|co$|cl$|nox|sox|cox|co2|so2|emissions?|coeff?(icient)?|exp_?(rate|amplitude))(?![a-z0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex Term();

    /// <summary>An emission for each unit of fuel is no term of a curve in P.</summary>
    [GeneratedRegex("(/|per)(m{0,2}btu|[mgt]j|l|gal)$")]
    private static partial Regex PerFuel();

    [GeneratedRegex("year|yr|annual|/a$|month|/[km]w$")]
    private static partial Regex Yearly();

    [GeneratedRegex("^(p|pg)?min(?!.*(time|up|down|temp|volt))|(?<!q|v|qg|/)min([km]w|pu|%)?$|lowerbound")]
    private static partial Regex Least();

    [GeneratedRegex("[0-9]")]
    private static partial Regex Load();

    [GeneratedRegex(@"[0-9]\s*%|/h|/[km]wh|fuel|consum", RegexOptions.IgnoreCase)]
    private static partial Regex Consumption();
}
