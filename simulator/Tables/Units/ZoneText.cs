using System.Text.RegularExpressions;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Units;

/// <summary>Prohibited zones in one cell: "210-240; 350-380", "210 to 240" or "[210, 240] [350, 380]".</summary>
internal static partial class ZoneText
{
    /// <returns>Each zone's two edges, as cells in the same place; null if the text is no list of zones.</returns>
    public static Cell[]? Edges(Cell cell)
    {
        string text = cell.IsBlank ? "" : cell.Text;
        MatchCollection zones = Zone().Matches(text);
        return cell.Date is null && Filler().IsMatch(Zone().Replace(text, ""))
            ? [.. zones.SelectMany(zone => zone.Groups["edge"].Captures).Select(edge => new Cell(cell.Row, cell.Column, edge.Value))]
            : null;
    }

    /// <summary>A comma between digits is a decimal mark in a range, but parts a pair in brackets that has no other separator.</summary>
    [GeneratedRegex("""
        [\[(]\s*(?<edge>-?[0-9]+(\.[0-9]+)?)\s*,\s*(?<edge>-?[0-9]+(\.[0-9]+)?)\s*[\])]
        | [\[(]\s*(?<edge>-?[0-9]+([.,][0-9]+)?)(\s*;\s*|\s+)(?<edge>-?[0-9]+([.,][0-9]+)?)\s*[\])]
        | (?<![0-9.])(?<edge>-?(?>[0-9]+([.,][0-9]+)?))\s*(-|–|—|\.\.|to)\s*(?<edge>-?(?>[0-9]+)(?>[.,](?>[0-9]+)(?!\s*(-|–|—|\.|to)))?)
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Zone();

    [GeneratedRegex(@"\A([\s,;|/&\[\]()]|and)*\z")]
    private static partial Regex Filler();
}
