using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Units;

/// <summary>What the user says about a table that the table does not. Each is the command-line option of the same name.</summary>
internal sealed record TableOptions
{
    /// <summary>"a" or "c": the column that multiplies P².</summary>
    public string? Quadratic { get; init; }

    public double? FuelPrice { get; init; }

    /// <summary>"MW", "kW" or "pu", for columns whose heading names none.</summary>
    public string? PowerUnit { get; init; }

    /// <summary>"hour", "minute" or "second", for ramps whose heading names none.</summary>
    public string? RampPer { get; init; }

    public double? BaseMva { get; init; }

    public DecimalMark? Decimal { get; init; }

    public string? Sheet { get; init; }

    /// <summary>A sheet of the same workbook, or a file.</summary>
    public string? Losses { get; init; }

    /// <summary>Headings, parted by commas.</summary>
    public string? IgnoreColumns { get; init; }
}
