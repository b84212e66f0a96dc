using Basepoint.Studies.Planning.Curves;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>One way for a running set to get through an interval.</summary>
/// <param name="Cost">The interval's cost against the charge that the store gains. Without a store, only its lift counts.</param>
/// <param name="LowMwh">The least charge at both ends of the interval.</param>
/// <param name="HighMwh">The most.</param>
internal readonly record struct Move(Curve Cost, double LowMwh, double HighMwh);
