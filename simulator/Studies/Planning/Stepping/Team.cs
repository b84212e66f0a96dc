using Basepoint.Studies.Planning.Curves;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>Running units taken together. Powers are as delivered, after each unit's share of the loss.</summary>
/// <param name="Cost">Per hour, against their total.</param>
/// <param name="Count">How many they are.</param>
/// <param name="TopMw">The sum of their available maxima.</param>
/// <param name="LargestMw">The greatest of those.</param>
/// <param name="RoomMw">The most reserve that they can hold.</param>
/// <param name="LeastRoomMw">The least of the units' parts in that.</param>
/// <param name="IsCapped">True if a unit's reserve can be less than the room up to its maximum.</param>
internal sealed record Team(Curve Cost, int Count, double TopMw, double LargestMw, double RoomMw, double LeastRoomMw, bool IsCapped)
{
    public static readonly Team Nobody = new(Curve.Line(0, 0, 0), 0, 0, 0, 0, double.PositiveInfinity, false);

    public Team With(Team other, Curve cost) => new(
        cost, Count + other.Count, TopMw + other.TopMw, Math.Max(LargestMw, other.LargestMw), RoomMw + other.RoomMw, Math.Min(LeastRoomMw, other.LeastRoomMw), IsCapped || other.IsCapped);
}
