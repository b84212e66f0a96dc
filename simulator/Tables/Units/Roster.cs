using System.Globalization;
using Basepoint.Model;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;

namespace Basepoint.Tables.Units;

/// <summary>How many resources a row stands for: none if it is out of service, and several by a count.</summary>
internal sealed class Roster(Sheet sheet, IReadOnlyList<Heading> headings)
{
    private readonly List<string> leftOut = [];
    private readonly List<string> repeated = [];

    public IEnumerable<string?> Remarks =>
    [
        leftOut.Count > 0 ? $"left out as not in service: {List(leftOut)}" : null,
        repeated.Count > 0 ? $"took the figures to be those of one unit, and counted {List(repeated)}" : null,
    ];

    public int Count(string id, Row row)
    {
        int count = 1;
        foreach (Heading heading in headings.Where(heading => !row[heading.Cell.Column].IsBlank))
        {
            Cell cell = row[heading.Cell.Column];
            count *= heading.Field switch
            {
                Field.InService => Flag(heading, cell, YesOrNo.InService(cell.Text)) ? 1 : 0,
                Field.OutOfService => Flag(heading, cell, YesOrNo.Parse(cell.Text) ?? (YesOrNo.InService(cell.Text) == false && char.IsLetter(cell.Text[0]) ? true : null)) ? 0 : 1,
                Field.Count => double.TryParse(cell.Text.Trim('x', '×').Replace(',', '.'), CultureInfo.InvariantCulture, out double copies) && double.IsInteger(copies) && copies is >= 0 and <= FleetRules.MaxUnits
                    ? (int)copies
                    : throw sheet.Fault(cell, $"{heading.Cell.Quoted} {cell.Quoted} is no whole number from 0 to {FleetRules.MaxUnits}"),
                _ => 1,
            };
        }

        (count == 0 ? leftOut : count > 1 ? repeated : null)?.Add(count == 0 ? id : $"{count} of {id}");
        return count;
    }

    private static string List(List<string> names) => string.Join(", ", names.Take(10)) + (names.Count > 10 ? $" and {names.Count - 10} more" : "");

    private bool Flag(Heading heading, Cell cell, bool? flag) =>
        flag ?? throw sheet.Fault(cell, $"{heading.Cell.Quoted} {cell.Quoted} does not say whether the unit is in service; write yes or no, or leave the column out with --ignore-columns");
}
