using System.Globalization;
using Basepoint.Model;
using Basepoint.Studies.Plots;
using Spectre.Console;

namespace Basepoint.Cli.Output;

/// <summary>Text and tables for people, the same in every locale.</summary>
internal static class Show
{
    /// <summary>A user's text without the characters that would steer a terminal or reorder a line.</summary>
    public static string Text(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) || letter is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069') ? '?' : letter));

    /// <summary>With exactly that many decimals, and never "-0.00".</summary>
    public static string Fixed(double value, int decimals) => (Math.Round(value, decimals) + 0.0).ToString("F" + decimals, CultureInfo.InvariantCulture);

    /// <summary>With about that many significant digits, and no exponent unless it is tiny.</summary>
    public static string Number(double value, int digits = 7) =>
        value == 0 ? "0" : Math.Abs(value) < 1e-6 ? value.ToString("0.##e0", CultureInfo.InvariantCulture) : Fixed(value, DecimalsFor(value, digits));

    /// <summary>The decimals that give a number of this size that many significant digits.</summary>
    public static int DecimalsFor(double size, int digits) => size == 0 ? 0 : Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(size))), 0, 12);

    /// <summary>A fleet in a few words.</summary>
    public static string Plant(Fleet fleet)
    {
        var power = PowerUnit.Of(fleet);
        IEnumerable<string> others = Enumerable.Range(fleet.UnitCount, fleet.ResourceCount - fleet.UnitCount).Select(fleet.ResourceAt)
            .Select(resource => $"; {Resource.Noun(resource.Kind)} {Text(resource.Id)}, {power.Text(resource.HighestMw)}");
        return $"{fleet.UnitCount} units, {power.Figure(fleet.MinMw.Sum())} to {power.Text(fleet.MaxMw.Sum())}{string.Concat(others)}";
    }

    /// <summary>A table for <see cref="AddCells"/>. A header that starts with "&gt;" marks a column of numbers.</summary>
    public static Table Table(params IEnumerable<string> headers)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (string header in headers)
        {
            var column = new TableColumn(new Text(Text(header.TrimStart('>')), new Style(decoration: Decoration.Bold)));
            table.AddColumn(header.StartsWith('>') ? column.RightAligned() : column);
        }

        return table;
    }

    /// <summary>Adds a row of plain text, in which brackets are not markup.</summary>
    public static void AddCells(this Table table, params IEnumerable<string> cells) => table.AddRow(cells.Select(cell => new Text(Text(cell))));

    /// <summary>Prints a label and its value, lined up with others.</summary>
    public static void WriteFact(this TextWriter output, string label, string value) => output.WriteLine(Text($"  {label,-16} {value}"));
}
