using System.Text.RegularExpressions;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;

namespace Basepoint.Tables.Units;

/// <summary>Reads a B matrix, with or without the units' ids beside and above it, and the rows B0 and B00 below.</summary>
internal sealed partial class LossTable
{
    private const int MaxSampleRows = 100;

    private readonly Sheet sheet;
    private readonly Fleet fleet;
    private readonly Dictionary<string, int> unitOfId;
    private readonly SheetNumbers numbers;
    private readonly double baseMw;
    private readonly double[]?[] b;
    private int[]? unitOfColumn;
    private int rowCount;
    private double[]? b0;
    private double? b00;

    /// <param name="sheet">The matrix.</param>
    /// <param name="fleet">The units that it is for.</param>
    /// <param name="baseMw">The MW in one of the matrix's units of power: 1, 0.001, or the base of per-unit data.</param>
    /// <param name="mark">The user's --decimal.</param>
    public LossTable(Sheet sheet, Fleet fleet, double baseMw, DecimalMark? mark)
    {
        (this.sheet, this.fleet, this.baseMw) = (sheet, fleet, baseMw);
        unitOfId = Enumerable.Range(0, fleet.UnitCount).ToDictionary(fleet.UnitId);
        numbers = new SheetNumbers(sheet, sheet.Rows.Take(MaxSampleRows).SelectMany(row => row.Cells), mark);
        b = new double[fleet.UnitCount][];
    }

    private int Count => fleet.UnitCount;

    public (double[][] B, double[]? B0, double? B00) Read(List<string> notes)
    {
        string? pending = null;
        foreach (Row row in sheet.Rows)
        {
            Cell[] cells = [.. row.Filled];
            if (rowCount == 0 && unitOfColumn is null && ReadHeader(cells))
            {
                continue;
            }

            if (cells.Any(SheetNumbers.IsNumber))
            {
                ReadRow(row, cells, pending);
                pending = null;
            }
            else
            {
                Array.ForEach(cells, CheckRemark);
                pending = cells.Length == 1 ? Heading.Fold(cells[0].Text) : null;
            }
        }

        if (rowCount < Count)
        {
            throw sheet.Fault($"B has {rowCount} rows, but there are {Count} units");
        }

        notes.AddRange(numbers.Note is { } note ? [note] : []);
        CheckSize();
        return ([.. b.OfType<double[]>()], b0, b00);
    }

    /// <summary>The units' ids in any order, or 1, 2, 3.</summary>
    private bool ReadHeader(Cell[] cells)
    {
        Cell[] names = cells.Length == Count + 1 ? cells[1..] : cells;
        if (names.Length != Count)
        {
            return false;
        }

        if (names.All(cell => unitOfId.ContainsKey(cell.Text)) && names.DistinctBy(cell => cell.Text).Count() == Count)
        {
            unitOfColumn = Array.ConvertAll(names, cell => unitOfId[cell.Text]);
        }
        else if (names.Select(cell => cell.Text).SequenceEqual(Enumerable.Range(1, Count).Select(number => $"{number}")))
        {
            unitOfColumn = [.. Enumerable.Range(0, Count)];
        }
        else if (Count > 1 && !names.Any(SheetNumbers.IsNumber) && names.Any(cell => unitOfId.ContainsKey(cell.Text)))
        {
            throw sheet.Fault(names.FirstOrDefault(cell => !unitOfId.ContainsKey(cell.Text), names[0]), "the header must name each unit once");
        }

        if (unitOfColumn is not null && names.Length < cells.Length)
        {
            CheckRemark(cells[0]);
        }

        return unitOfColumn is not null;
    }

    private void ReadRow(Row row, Cell[] cells, string? pending)
    {
        bool isLabelled = !SheetNumbers.IsNumber(cells[0]) || (cells.Length == Count + 1 && (unitOfId.ContainsKey(cells[0].Text) || cells[0].Text == $"{rowCount + 1}"));
        string? label = isLabelled ? cells[0].Text : null;
        Cell[] terms = isLabelled ? cells[1..] : cells;
        string? kind = label is null ? pending : unitOfId.ContainsKey(label) && rowCount < Count ? null : Heading.Fold(label);
        if (isLabelled)
        {
            CheckRemark(cells[0]);
        }

        if (b00 is null && (kind is "b00" or "boo" || (rowCount == Count && kind is not ("b0" or "bo" or "b0i") && terms.Length == 1 && (Count > 1 || b0 is not null))))
        {
            b00 = ReadTerms(row, terms, 1, "B00", baseMw)[0];
        }
        else if (b0 is null && (kind is "b0" or "bo" or "b0i" || rowCount == Count))
        {
            b0 = InUnitOrder(ReadTerms(row, terms, Count, "B0", 1));
        }
        else if (rowCount == Count)
        {
            throw sheet.Fault(row, $"there are more rows than B, B0 and B00 have for {Count} units");
        }
        else
        {
            int unit = label is not null && unitOfId.TryGetValue(label, out int named) ? named : unitOfColumn?[rowCount] ?? rowCount;
            b[unit] = b[unit] is not null ? throw sheet.Fault(row, $"this is a second row for {Spelling.Quote(fleet.UnitId(unit))}")
                : unit != rowCount && unitOfColumn is null ? throw sheet.Fault(row, "the rows are not in the units' order, so the columns need a header of ids too")
                : InUnitOrder(ReadTerms(row, terms, Count, "B", 1 / baseMw));
            rowCount++;
        }
    }

    private double[] ReadTerms(Row row, Cell[] terms, int count, string what, double scale) => terms.Length == count
        ? Array.ConvertAll(terms, cell => scale == 1 ? numbers.Read(cell, what) : Values.Tidy(numbers.Read(cell, what) * scale))
        : throw sheet.Fault(row, $"a row of {what} needs {count} numbers for these units, but this has {terms.Length}; write 0 in an empty cell");

    private double[] InUnitOrder(double[] terms)
    {
        double[] ordered = new double[terms.Length];
        for (int column = 0; column < terms.Length; column++)
        {
            ordered[unitOfColumn?[column] ?? column] = terms[column];
        }

        return ordered;
    }

    /// <summary>Papers print the matrix's scale in its title, where it would be lost.</summary>
    private void CheckRemark(Cell cell)
    {
        if (!unitOfId.ContainsKey(cell.Text) && (Factor().IsMatch(cell.Text) || (baseMw == 1 && PerUnit().IsMatch(cell.Text))))
        {
            throw sheet.Fault(cell, Factor().IsMatch(cell.Text) ? $"{cell.Quoted} seems to give a factor; multiply the numbers by it, and remove it" : $"{cell.Quoted} says that B is per unit; give its base with --base-mva");
        }
    }

    private void CheckSize()
    {
        double[] mw = fleet.MaxMw;
        double lossMw = (b00 ?? 0) + Enumerable.Range(0, Count).Sum(unit => mw[unit] * ((b0?[unit] ?? 0) + b[unit]!.Zip(mw, (factor, other) => factor * other).Sum()));
        if (!(Math.Abs(lossMw) <= mw.Sum(Math.Abs) / 3))
        {
            throw sheet.Fault($"at full output this B would lose {lossMw:G4} of {mw.Sum():G6} MW; if it is per unit, give its base with --base-mva");
        }
    }

    [GeneratedRegex(@"10\s*(\^|\*\*|⁻|[-−–]\s*[0-9]\b)|\b1(\.0)?e-[0-9]|[x×*]\s*0[.,]0", RegexOptions.IgnoreCase)]
    private static partial Regex Factor();

    [GeneratedRegex(@"\bp\.?u\b|per[ -]unit|\bMVA\b", RegexOptions.IgnoreCase)]
    private static partial Regex PerUnit();
}
