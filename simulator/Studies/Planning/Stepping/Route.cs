namespace Basepoint.Studies.Planning.Stepping;

/// <summary>A search's way through the profile. It keeps the timers, but is not yet a dispatch.</summary>
/// <param name="Sets">The running set of each interval.</param>
/// <param name="StoredMwh">The followed store's charge before the first interval, and after each.</param>
/// <param name="PeaksMw">The limit on imports in each period.</param>
/// <param name="Value">Its cost as the search saw it.</param>
internal sealed record Route(int[] Sets, double[] StoredMwh, double[] PeaksMw, double Value);
