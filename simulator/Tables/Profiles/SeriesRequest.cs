namespace Basepoint.Tables.Profiles;

/// <summary>The resources of a case that a profile may have series for, by their ids.</summary>
/// <param name="Renewables">Each needs a column.</param>
/// <param name="Units">Each may have a maximum and a cost factor.</param>
/// <param name="Grid">Null without one, and prices are then not read.</param>
internal sealed record SeriesRequest(IReadOnlyList<string> Renewables, IReadOnlyList<string> Units, string? Grid)
{
    /// <summary>Each one's maxMw, for columns that give a share of it.</summary>
    public IReadOnlyDictionary<string, double> RatingsMw { get; init; } = new Dictionary<string, double>();

    /// <summary>The case's, if it names one.</summary>
    public string? Currency { get; init; }

    public IEnumerable<SeriesKey> Keys =>
    [
        .. Renewables.Select(id => new SeriesKey(SeriesKind.Available, id)),
        .. Grid is null ? [] : new[] { SeriesKey.ImportPrice, SeriesKey.ExportPrice },
        .. Units.SelectMany(id => new SeriesKey[] { new(SeriesKind.MaxMw, id), new(SeriesKind.CostFactor, id) }),
    ];
}
