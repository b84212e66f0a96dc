using System.Text.RegularExpressions;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Units.Headings;

/// <summary>The last resort for the largest output and the cost: the only column whose unit and words suit.</summary>
internal static partial class Essentials
{
    public static Heading? Rating(IEnumerable<Cell> unknown) => Only(unknown, Field.Rated, RatingName(), measure => measure.Power is "kw" or "mw");

    public static Heading? Cost(IEnumerable<Cell> unknown) => Only(unknown, Field.C1, CostName(), measure => measure is { Exponent: 1, Time: "h", Currency.Length: > 0 });

    private static Heading? Only(IEnumerable<Cell> unknown, Field field, Regex names, Func<Measure, bool> suits)
    {
        Heading? Read(Cell cell, string folded) => Enumerable.Range(0, folded.Length)
            .Select(length => Measure.Parse(field, folded[length..]) is { } measure && suits(measure) && names.IsMatch(folded[..length]) ? new Heading(cell, field, measure) : null)
            .FirstOrDefault(heading => heading is not null);
        return unknown.Where(cell => cell.Text.Length <= Heading.LongestText).Select(cell => Read(cell, Heading.Fold(cell.Text))).OfType<Heading>().ToArray() is [var only] ? only : null;
    }

    [GeneratedRegex("^$|^(?!.*(min(?!al)|ramp|reserve|initial|present|current|actual|heat|thermal)).*(cap|size|rat(ed|ing)|output|power|leistung|puissance|potencia)")]
    private static partial Regex RatingName();

    [GeneratedRegex("^$|^(?!.*(level|start|fixed|capital|invest|co2|carbon|emission|reserve)).*(cost|price|kosten|coût)")]
    private static partial Regex CostName();
}
