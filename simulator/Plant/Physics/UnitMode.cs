namespace Basepoint.Plant.Physics;

/// <summary>The position of a unit's own selector switch.</summary>
internal enum UnitMode
{
    Auto,
    Manual,
    Swing,
    Off,
}
