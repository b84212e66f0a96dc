namespace Basepoint.Plant.Physics;

/// <summary>What the meter of a battery, a renewable or the grid says in one message.</summary>
internal readonly record struct ResourceTelemetry(double Mw, UnitMode Mode, double? SocShare = null, double? AvailableMw = null);

/// <summary>Judges the setpoints of batteries and renewables. Each method returns the rule that is broken, or null.</summary>
internal static class ResourceReferee
{
    private const double ToleranceMw = 2e-6;

    /// <summary>The state of charge is sent with six decimals.</summary>
    private const double ToleranceShare = 1e-5;

    public static string? Judge(Storage battery, double setpointMw, double cycleS)
    {
        double deliveredMwh = setpointMw * cycleS / 3600;
        double toleranceMwh = ToleranceShare * battery.Figures.CapacityMwh;
        return !new Band(-battery.Figures.MaxChargeMw, battery.Figures.MaxDischargeMw).Holds(setpointMw, ToleranceMw) ? "is outside the battery's limits"
            : battery.Mode == UnitMode.Off ? "went to a battery that is off"
            : battery.Mode == UnitMode.Swing ? null
            : deliveredMwh > battery.DeliverableMwh + toleranceMwh ? "would take the battery under its least charge"
            : -deliveredMwh > battery.RoomMwh + toleranceMwh ? "would overfill the battery"
            : null;
    }

    public static string? Judge(Inverter renewable, double limitMw) =>
        new Band(0, renewable.Figures.MaxMw).Holds(limitMw, ToleranceMw) ? null : "is outside the renewable's limits";
}
