using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Units.Headings;

/// <summary>Settles what the columns a to f of a textbook's table stand for.</summary>
internal static class Letters
{
    public static List<Heading> Resolve(Sheet sheet, List<Heading> headings, string? quadratic)
    {
        List<Heading> letters = headings.FindAll(heading => heading.Field == Field.Letter);
        string valves = string.Concat(letters.Select(letter => letter.Tag).Where(tag => tag is "d" or "e" or "f").Distinct().Order());
        if (valves is not ("" or "de" or "ef"))
        {
            Cell cell = letters.First(letter => valves.Contains(letter.Tag, StringComparison.Ordinal)).Cell;
            throw sheet.Fault(cell, $"{cell.Quoted} is ambiguous: valve terms are the pair e and f, or d and e. Rename it (valveAmplitude, valveFrequency, c3), or leave it out with --ignore-columns");
        }

        string? squared = FindSquared(sheet, letters, quadratic);
        return headings.ConvertAll(heading => heading.Field != Field.Letter ? heading : heading with
        {
            Tag = "",
            Field = heading.Tag switch
            {
                "b" => Field.C1,
                "a" or "c" => heading.Tag == squared ? Field.C2 : Field.C0,
                _ => heading.Tag[0] == valves[0] ? Field.ValveAmplitude : Field.ValveFrequency,
            },
        });
    }

    /// <summary>A heading such as "a ($/MW²h)" settles it too.</summary>
    private static string? FindSquared(Sheet sheet, List<Heading> letters, string? quadratic)
    {
        Heading? first = letters.Find(letter => letter.Tag is "a" or "c");
        return first is null ? null
            : quadratic ?? letters.Find(letter => letter.Tag is "a" or "c" && letter.Measure.Exponent == 2)?.Tag
            ?? throw sheet.Fault(first.Cell, "the columns a, b, c are ambiguous: books disagree on whether a is the constant or the quadratic term. Give --quadratic a for a*P^2 + b*P + c, or --quadratic c for a + b*P + c*P^2");
    }
}
