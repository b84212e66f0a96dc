using System.Text.RegularExpressions;
using Basepoint.Formats;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles.Series;

/// <summary>Finds the column of each series that a case asks for: first by its exact name, then by people's own words for it.</summary>
/// <param name="sheet">The table.</param>
/// <param name="headings">Those of the columns that may hold a series, each with any row of units joined on.</param>
/// <param name="request">What the case has.</param>
/// <param name="notes">Gets a line for each column that is taken on a guess.</param>
internal sealed partial class SeriesHeadings(Sheet sheet, List<Cell> headings, SeriesRequest request, List<string> notes)
{
    private const string Filler = "power|output|generation|gen|production|available|availability|avail|forecast|potential|actual|total|energy|yield|profile|ac|in|pu|cf|pct|percent|capacityfactor|erzeugung|leistung";

    private readonly Dictionary<SeriesKey, Cell> found = [];
    private readonly List<Cell> free = [.. headings];

    /// <exception cref="InvalidDataException">A renewable has no column, or a series has two.</exception>
    public Dictionary<SeriesKey, Cell> Match(Row header)
    {
        SeriesKey[] keys = [.. request.Keys];
        TakeNamed(keys, key => key.Heading, heading => heading);
        TakeNamed(keys, key => key.Heading.ToLowerInvariant(), heading => heading.ToLowerInvariant());
        Dictionary<Cell, string> bare = free.ToDictionary(cell => cell, cell => HeadingUnits.Bare(cell.Text));
        foreach (SeriesKey key in keys.Where(key => key.Id.Length > 0).OrderByDescending(key => key.Id.Length))
        {
            string id = HeadingUnits.Letters(key.Id);
            Take(key, free.Where(cell => Speaks(key.Kind, id, bare[cell], cell.Text) || Speaks(key.Kind, id, HeadingUnits.Letters(cell.Text), cell.Text)));
        }

        TakeByKind(SolarName(), bare);
        TakeByKind(WindName(), bare);
        if (request.Grid is not null)
        {
            TakePrices();
        }

        return request.Renewables.FirstOrDefault(id => !found.ContainsKey(new SeriesKey(SeriesKind.Available, id))) is { } missing ? throw Missing(header, missing) : found;
    }

    /// <summary>True if the heading is the id, with only such words around it as suit the series.</summary>
    private static bool Speaks(SeriesKind kind, string id, string bare, string heading)
    {
        int at = id.Length == 0 ? -1 : bare.IndexOf(id, StringComparison.Ordinal);
        Regex words = kind switch { SeriesKind.Available => AvailableWords(), SeriesKind.MaxMw => MaxWords(), _ => FactorWords() };
        return at >= 0 && words.IsMatch(bare.Remove(at, id.Length)) && !HeadingUnits.IsPrice(heading.Replace("factor", "MW", StringComparison.OrdinalIgnoreCase)) && !IsWeather(heading);
    }

    private static bool IsWeather(string heading) => HeadingUnits.ForeignIn(heading) is { } unit && (unit.Contains('/') || unit is "mph" or "knots");

    private void TakeNamed(SeriesKey[] keys, Func<SeriesKey, string> name, Func<string, string> fold)
    {
        ILookup<string, Cell> named = free.ToLookup(cell => fold(cell.Text));
        foreach (SeriesKey key in keys)
        {
            Take(key, named[name(key)].Where(free.Contains));
        }
    }

    /// <summary>"PV (kW)" serves a renewable named Solar, if neither has a rival.</summary>
    private void TakeByKind(Regex kind, Dictionary<Cell, string> bare)
    {
        if (request.Renewables.Where(id => kind.IsMatch(id) && !found.ContainsKey(new SeriesKey(SeriesKind.Available, id))).ToArray() is [var only])
        {
            Take(new SeriesKey(SeriesKind.Available, only), free.Where(cell => kind.IsMatch(bare[cell]) && AvailableWords().IsMatch(kind.Replace(bare[cell], "")) && !IsWeather(cell.Text) && !HeadingUnits.IsPrice(cell.Text)), isGuess: true);
        }
    }

    private void TakePrices()
    {
        IEnumerable<Cell> Prices() => free.Where(cell => HeadingUnits.IsPrice(cell.Text) && HeadingUnits.PowerIn(cell.Text) is null or [.., 'H'] && !OtherGoods().IsMatch(cell.Text));
        Take(SeriesKey.ExportPrice, Prices().Where(cell => Selling().IsMatch(cell.Text)));
        Take(SeriesKey.ImportPrice, Prices().Where(cell => Buying().IsMatch(cell.Text)));
        Take(SeriesKey.ImportPrice, Prices().Where(cell => !Selling().IsMatch(cell.Text)), isGuess: true);
    }

    private void Take(SeriesKey key, IEnumerable<Cell> candidates, bool isGuess = false)
    {
        if (found.ContainsKey(key) || candidates.ToArray() is not [var first, .. var others])
        {
            return;
        }

        if (others is [var second, ..])
        {
            throw sheet.Fault(second, $"{first.Quoted} and {second.Quoted} could both be {Spelling.Quote(key.Heading)}; give that heading to one of them alone");
        }

        found[key] = first;
        free.Remove(first);
        if (isGuess)
        {
            notes.Add($"{sheet.Label}: took {first.Quoted} for {Spelling.Quote(key.Heading)}");
        }
    }

    private InvalidDataException Missing(Row header, string id)
    {
        string hint = free.Find(cell => IsWeather(cell.Text)) is { Text.Length: > 0 } weather ? $"; {weather.Quoted} is weather, not power"
            : Spelling.Nearest(id, [.. free.Select(cell => cell.Text)]) is { } near ? $"; is {Spelling.Quote(near)} meant?"
            : "";
        return sheet.Fault(header, $"the renewable {Spelling.Quote(id)} has no column; head its available power {Spelling.Quote(id)} for MW, or {Spelling.Quote(id + " (kW)")}{hint}");
    }

    [GeneratedRegex($"^({Filler}|max|[km]w)*$")]
    private static partial Regex AvailableWords();

    [GeneratedRegex("^(p?max(imum)?|available|availability|avail|capacity|limit|derated?)(p?max(imum)?|capacity|limit|power|output|in|pu|[km]w)*$")]
    private static partial Regex MaxWords();

    [GeneratedRegex("^(fuel)?(cost|price)?(factor|multiplier)$")]
    private static partial Regex FactorWords();

    [GeneratedRegex("solar|photovoltai[ck]s?|pv|sun", RegexOptions.IgnoreCase)]
    private static partial Regex SolarName();

    [GeneratedRegex("wind(farm|park|turbines?)?|wtg?|eolien|eolica", RegexOptions.IgnoreCase)]
    private static partial Regex WindName();

    [GeneratedRegex("export|sell|sale|feed|(?<![a-z])fit(?![a-z])|buy.?back|einspeis|inject|vente|venta", RegexOptions.IgnoreCase)]
    private static partial Regex Selling();

    [GeneratedRegex("import|buy(?!.?back)|purchas|bezug|achat|compra", RegexOptions.IgnoreCase)]
    private static partial Regex Buying();

    [GeneratedRegex("fuel|diesel|gas|oil|coal|co2|carbon|heat|reserve|factor", RegexOptions.IgnoreCase)]
    private static partial Regex OtherGoods();
}
