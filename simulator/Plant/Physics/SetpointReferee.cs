namespace Basepoint.Plant.Physics;

/// <summary>What a unit's meter says in one message.</summary>
internal readonly record struct Telemetry(double Mw, UnitMode Mode, double MaxMw, bool IsFaulted = false);

/// <summary>Judges one unit's setpoints by what the unit has told the controller, and by nothing that the controller says of itself.</summary>
internal sealed class SetpointReferee(Generator unit)
{
    /// <summary>Two values that were each rounded to six decimals may be this much further apart.</summary>
    private const double ToleranceMw = 2e-6;

    /// <summary>A unit that reads this share of its size from its setpoint may be taken as not following.</summary>
    private const double AstrayShare = 0.01;

    /// <summary>The number of sound setpoints in a row after which it must be taken as following again.</summary>
    private const int CyclesToSettle = 30;

    private Telemetry? told;
    private double? lastMw;
    private long lastCycle;
    private int lastDirection;
    private int unsettledCycles;

    public void Reported(Telemetry telemetry)
    {
        bool astray = lastMw is { } setpointMw && Math.Abs(telemetry.Mw - setpointMw) > AstrayShare * unit.SizeMw;
        if (astray || (unit.IsStuck && unsettledCycles > 0) || (told is { } before && before.MaxMw != telemetry.MaxMw))
        {
            unsettledCycles = CyclesToSettle;
        }

        told = telemetry;
    }

    /// <returns>The rule that the setpoint breaks, or null.</returns>
    public string? Judge(double setpointMw, long cycle, double cycleS)
    {
        bool isNext = lastMw is not null && cycle == lastCycle + 1;
        string? fault = lastMw is not null && cycle <= lastCycle ? "is an old one, sent again" : Fault(setpointMw, isNext, cycleS);
        double stepMw = isNext ? setpointMw - lastMw!.Value : 0;
        lastDirection = Math.Abs(stepMw) > ToleranceMw ? Math.Sign(stepMw) : 0;
        unsettledCycles = Math.Max(0, unsettledCycles - 1);
        (lastMw, lastCycle) = (setpointMw, cycle);
        return fault;
    }

    private string? Fault(double setpointMw, bool isNext, double cycleS)
    {
        if (told is not { } telemetry)
        {
            return "came before any telemetry";
        }

        if (telemetry.Mode != UnitMode.Auto)
        {
            return "went to a unit that is not in auto";
        }

        // A ramp starts from the last setpoint while the unit follows, and may start from the meter when it does not.
        string? fault = FaultFrom(lastMw ?? telemetry.Mw, setpointMw, telemetry.MaxMw, cycleS);
        if (isNext && unsettledCycles == 0)
        {
            return fault ?? ZoneFault(setpointMw);
        }

        // While its ramps still start from the meter, the unit has not rejoined.
        unsettledCycles = isNext && fault is not null ? CyclesToSettle : unsettledCycles;
        return fault is null ? null : FaultFrom(telemetry.Mw, setpointMw, telemetry.MaxMw, cycleS);
    }

    private string? FaultFrom(double startMw, double setpointMw, double maxMw, double cycleS)
    {
        Band reach = unit.Reach(startMw, cycleS);
        if (!reach.Holds(setpointMw, ToleranceMw))
        {
            return "is beyond one cycle's ramp";
        }

        // A unit outside its limits has to come as near to them as its ramp allows.
        return new Band(reach.Clamp(unit.MinMw), reach.Clamp(maxMw)).Holds(setpointMw, ToleranceMw) ? null : "is outside the unit's limits";
    }

    private string? ZoneFault(double setpointMw)
    {
        double fromMw = lastMw!.Value;
        int zone = unit.ZoneAround(fromMw);
        if (zone < 0 || unit.ZoneAround(setpointMw) != zone)
        {
            return null;
        }

        return setpointMw == fromMw ? "rests inside a prohibited zone" : (setpointMw - fromMw) * lastDirection < 0 ? "turns back inside a prohibited zone" : null;
    }
}
