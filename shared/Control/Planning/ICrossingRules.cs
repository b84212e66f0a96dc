namespace Basepoint.Control.Planning;

/// <summary>What a plan must ask the tracker before it sends a unit through a prohibited zone. No question changes anything.</summary>
internal interface ICrossingRules
{
    /// <summary>True while a unit is in a zone, and following its setpoints through it.</summary>
    bool IsAnyUnderWay { get; }

    bool IsCrossing(int unit);

    /// <summary>True if the others can keep the balance while the unit moves at full ramp over this distance, which is negative downward.</summary>
    bool CanBeBorne(int unit, double distanceMw, Plan plan);

    /// <summary>True if the reserve lasts while a unit goes through this zone to its target.</summary>
    bool KeepsReserve(int unit, int zone, double targetMw);

    /// <summary>The same, or true if the reserve is short already.</summary>
    bool SparesReserve(int unit, int zone, double targetMw);
}
