using System.Globalization;
using System.Text.RegularExpressions;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Units.Headings;

/// <summary>A column whose heading is understood.</summary>
/// <param name="Cell">The heading.</param>
/// <param name="Field">What the column holds.</param>
/// <param name="Measure">In what unit.</param>
/// <param name="Tag">Tells columns of one field apart: a pollutant, a zone's number, a letter, a fuel table's load, or which word names the units.</param>
internal sealed partial record Heading(Cell Cell, Field Field, Measure Measure, string Tag = "")
{
    public const int LongestText = 200;

    /// <summary>A fuel point's load: a percentage of the rating, or a power.</summary>
    public (double Value, string Power) Load { get; private init; }

    /// <summary>For an emission that is given for each unit of fuel, that unit.</summary>
    public string? PerFuel { get; private init; }

    /// <summary>True if it is one of the <see cref="Synonyms"/>.</summary>
    public bool IsLoose { get; init; }

    /// <returns>Null if it is no known name with a unit that suits it.</returns>
    public static Heading? Parse(Cell cell)
    {
        if (cell.Text.Length is 0 or > LongestText)
        {
            return null;
        }

        if (InCents().Match(cell.Text) is { Success: true } cents)
        {
            return Parse(cell with { Text = cents.Result("$`$$$'") }) is { Field: Field.C1 or Field.VariableUpkeep } whole
                ? whole with { Cell = cell, Measure = whole.Measure with { Currency = cents.Groups["mills"].Success ? Measure.Mills : Measure.Cents } }
                : null;
        }

        string folded = Fold(cell.Text);
        return Named(cell, folded) ?? Zone(cell, folded) ?? Emission(cell, folded) ?? FuelPoint(cell)
            ?? (folded is ['k' or 'm', 'w', _, ..] ? Named(cell, folded[2..] + folded[..2]) : null) ?? Loose(cell, folded);
    }

    /// <summary>Lower case, with only the signs that carry meaning: "P_min (MW)" becomes "pminmw".</summary>
    public static string Fold(string text) => text == "#" ? "no" : Noise().Replace(
        string.Concat(text.Select(letter => letter switch
        {
            '²' => '2',
            '³' => '3',
            >= '₀' and <= '₉' => (char)(letter - '₀' + '0'),
            _ => char.ToLowerInvariant(letter),
        })),
        "");

    private static Heading? Named(Cell cell, string folded)
    {
        for (int length = folded.Length; length > 0; length--)
        {
            string name = folded[..length];

            // "ct" is not c in tonnes.
            bool runsOn = length <= 2 && length < folded.Length && cell.Text.All(char.IsLetter) && !cell.Text.EndsWith("w", StringComparison.OrdinalIgnoreCase);
            if (!runsOn && Vocabulary.Fields.TryGetValue(name, out Field field) && Measure.Parse(field, folded[length..]) is { } measure)
            {
                return new Heading(cell, field, measure, field == Field.Id ? name : field == Field.Letter ? name.Replace("cost", "")[..1] : "");
            }
        }

        return null;
    }

    private static Heading? Loose(Cell cell, string folded)
    {
        for (int length = folded.Length; length >= 0; length--)
        {
            if (Synonyms.Find(folded[..length], folded[length..]) is var (field, measure))
            {
                return new Heading(cell, field, measure, Synonyms.IsFurtherCost(folded[..length]) ? folded[..length] : "") { IsLoose = true };
            }
        }

        return null;
    }

    private static Heading? Zone(Cell cell, string folded)
    {
        Match match = ZoneForm().Match(folded);
        Field field = match.Groups["from"].Success ? Field.ZoneFrom : match.Groups["to"].Success ? Field.ZoneTo : Field.Zones;
        return match.Success && Measure.Parse(field, match.Groups["unit"].Value) is { } measure ? new Heading(cell, field, measure, match.Groups["number"].Value) : null;
    }

    private static Heading? Emission(Cell cell, string folded)
    {
        if (NamedEmission().Match(cell.Text) is { Success: true } named && !Vocabulary.Pollutants.Contains(named.Groups["name"].Value, StringComparer.OrdinalIgnoreCase)
            && EmissionTerm(cell, named.Groups["name"].Value, Fold(named.Groups["rest"].Value)) is { } other)
        {
            return other;
        }

        string rest = EmissionWord().Replace(folded, "");
        string? term = Vocabulary.EmissionTerms.Keys.FirstOrDefault(key => rest.StartsWith(key, StringComparison.Ordinal));
        string afterTerm = rest[(term?.Length ?? 0)..];
        return Vocabulary.Pollutants
            .Where(pollutant => afterTerm.StartsWith(Fold(pollutant), StringComparison.Ordinal))
            .Select(pollutant => EmissionTerm(cell, pollutant, term + afterTerm[Fold(pollutant).Length..]))
            .FirstOrDefault(heading => heading is not null)
            ?? (rest.Length < folded.Length ? EmissionTerm(cell, "emission", rest) : null);
    }

    /// <summary>Without a term, a mass per energy is the linear one.</summary>
    private static Heading? EmissionTerm(Cell cell, string pollutant, string text)
    {
        if (text.Replace("per", "/").Split('/') is [var mass, var per] && Measure.Parse(Field.EmissionC0, mass) is { Amount.Length: > 0 } emitted
            && Measure.Parse(Field.FuelPrice, "/" + per) is { } fuel && (fuel.Amount is not ("kwh" or "mwh") || per.EndsWith("th", StringComparison.Ordinal)))
        {
            return new Heading(cell, Field.EmissionC0, emitted, pollutant) { PerFuel = fuel.Amount };
        }

        (string? term, Field field) = Vocabulary.EmissionTerms.FirstOrDefault(entry => text.StartsWith(entry.Key, StringComparison.Ordinal));
        Measure? measure = Measure.Parse(Field.EmissionC1, text[(term?.Length ?? 0)..]);
        return measure is not { Currency: "" } || (term is null && measure is not { Exponent: 1, Amount.Length: > 0 })
            ? null
            : new Heading(cell, term is null ? Field.EmissionC1 : field, measure, pollutant);
    }

    private static Heading? FuelPoint(Cell cell)
    {
        Match match = LoadForm().Match(cell.Text);
        if (!match.Success || Measure.Parse(Field.FuelPoint, FuelWords().Replace(Fold(cell.Text.Remove(match.Index, match.Length)), "")) is not { } measure
            || measure.Exponent != (measure.Power.Length > 0 ? 1 : 0))
        {
            return null;
        }

        double Part(string name) => double.Parse(match.Groups[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        (double, string) load = match.Groups["value"].Success ? (Part("value"), match.Groups["power"].Value.ToLowerInvariant())
            : match.Groups["parts"].Success ? (100 * Part("parts") / Part("whole"), "%")
            : (match.Groups["full"].Success ? 100 : match.Groups["half"].Success ? 50 : 0, "%");
        return new Heading(cell, Field.FuelPoint, measure, load.ToString()) { Load = load };
    }

    [GeneratedRegex(@"[^\p{L}0-9/%$€£¥₹¢]")]
    private static partial Regex Noise();

    [GeneratedRegex("^((prohibited|forbidden)(operating)?)?(zones?|poz|pz)(?<number>[0-9]*)((?<from>from|min|lower|low|start)|(?<to>to|max|upper|high|end))?(?<number>[0-9]+)?(?<unit>.*)$")]
    private static partial Regex ZoneForm();

    [GeneratedRegex(@"^emissions?[\s_.:]+(?<name>[\p{L}0-9]+)[\s_.:]+(?<rest>.+)$", RegexOptions.IgnoreCase)]
    private static partial Regex NamedEmission();

    [GeneratedRegex(@"(?<=\S[\s(\[_]+)(c|cts?|cents?|¢|p|pence|(?<mills>mills?))(?=\s*(/|_?per)[\s_]*kwh)", RegexOptions.IgnoreCase)]
    private static partial Regex InCents();

    [GeneratedRegex("emissions?(factor|rate)?")]
    private static partial Regex EmissionWord();

    /// <summary>A load never has three decimals, so "1,250 kW" is left unread rather than guessed.</summary>
    [GeneratedRegex(@"(?<![0-9][., ]?)((?<value>[0-9]+([.,][0-9]{1,2})?)[\s_]*(?<power>%|[km]w(?!h))|(?<parts>[1-4])/(?<whole>[234])[\s_-]*load|((?<full>full)|(?<half>half)|no)[\s_-]*load)", RegexOptions.IgnoreCase)]
    private static partial Regex LoadForm();

    [GeneratedRegex("specific|fuel|diesel|consumption|usage|use|heatrate|rate|flow|cost|load|b?sfo?c|at")]
    private static partial Regex FuelWords();
}
