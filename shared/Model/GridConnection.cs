namespace Basepoint.Model;

/// <summary>The tie to a utility. Its output is the import, and negative while the plant exports.</summary>
internal sealed class GridConnection : Resource
{
    public double MaxImportMw;
    public double MaxExportMw;

    /// <summary>Either price may be negative, and either may be the higher.</summary>
    public double ImportPricePerMwh;
    public double ExportPricePerMwh;

    /// <summary>Charged on the highest interval's import above <see cref="PaidPeakMw"/>.</summary>
    public double PeakPricePerMw;
    public double PaidPeakMw;

    /// <summary>True if the peak starts again from 0 each calendar month; false if it is that of the whole run.</summary>
    public bool PeakIsMonthly;

    public override ResourceKind Kind => ResourceKind.Grid;

    public override double LowestMw => -MaxExportMw;

    public override double HighestMw => MaxImportMw;
}
