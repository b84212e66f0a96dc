namespace Basepoint.Tables.Profiles;

internal enum SeriesKind
{
    Load,
    Available,
    ImportPrice,
    ExportPrice,
    MaxMw,
    CostFactor,
}

/// <summary>Names one series of a profile.</summary>
/// <param name="Kind">What it gives.</param>
/// <param name="Id">The renewable or unit that it is about; empty for the load and the prices.</param>
internal readonly record struct SeriesKey(SeriesKind Kind, string Id = "")
{
    public static SeriesKey Load => new(SeriesKind.Load);

    public static SeriesKey ImportPrice => new(SeriesKind.ImportPrice);

    public static SeriesKey ExportPrice => new(SeriesKind.ExportPrice);

    /// <summary>Its plainest heading.</summary>
    public string Heading => Kind switch
    {
        SeriesKind.Load => "load",
        SeriesKind.ImportPrice => "importPrice",
        SeriesKind.ExportPrice => "exportPrice",
        SeriesKind.MaxMw => Id + ".maxMw",
        SeriesKind.CostFactor => Id + ".costFactor",
        _ => Id,
    };

    /// <summary>False where an empty cell means the case's value.</summary>
    public bool NeedsEveryValue => Kind is SeriesKind.Load or SeriesKind.Available;
}
