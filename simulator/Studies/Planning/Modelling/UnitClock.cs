namespace Basepoint.Studies.Planning.Modelling;

/// <summary>All that a unit's past means for its future, in intervals.</summary>
/// <param name="IsOn">Whether it runs.</param>
/// <param name="Wait">Until its timer lets it switch.</param>
/// <param name="Fresh">While it runs, until its start no longer limits its output. While it rests, until a start is cold.</param>
internal readonly record struct UnitClock(bool IsOn, int Wait, int Fresh)
{
    /// <summary>One interval later.</summary>
    public UnitClock Tick() => new(IsOn, Wait > 0 ? Wait - 1 : 0, Fresh > 0 ? Fresh - 1 : 0);
}
