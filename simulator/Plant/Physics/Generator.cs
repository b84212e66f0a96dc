using Basepoint.Model;

namespace Basepoint.Plant.Physics;

/// <summary>One simulated unit. It reads the fleet's figures and none of its methods, so that a fault in those shows.</summary>
internal sealed class Generator
{
    private const double FuelEdgeMw = 1e-6;

    private readonly Fuels fuels;
    private readonly int index;
    private readonly double firstRunHours;
    private readonly double nonFuelCostPerMwh;

    public Generator(Fleet fleet, int index)
    {
        this.index = index;
        fuels = fleet.Fuels;
        Id = fleet.Ids[index];
        MinMw = fleet.MinMw[index];
        MaxMw = RatedMw = fleet.MaxMw[index];
        RampUpMwPerS = fleet.RampUpMwPerH[index] / 3600;
        RampDownMwPerS = fleet.RampDownMwPerH[index] / 3600;
        MaxReserveMw = fleet.MaxReserveMw[index];
        (RunCostPerHour, firstRunHours) = (fleet.Details(index).RunCostPerHour, fleet.Details(index).RunHours);
        nonFuelCostPerMwh = fleet.Details(index).NonFuelCostPerMwh;
        Zones zones = fleet.Zones;
        Zones = [.. Enumerable.Range(zones.Start[index], zones.Start[index + 1] - zones.Start[index]).Select(zone => new Band(zones.FromMw[zone], zones.ToMw[zone]))];
    }

    public string Id { get; }

    public double MinMw { get; }

    public double RatedMw { get; }

    /// <summary>The rating, or less while the unit is derated.</summary>
    public double MaxMw { get; set; }

    /// <summary>The size that meter noise and tolerances are shares of. A battery's range lies on both sides of zero.</summary>
    public double SizeMw => Math.Max(Math.Abs(MinMw), Math.Abs(RatedMw));

    public double RampUpMwPerS { get; }

    public double RampDownMwPerS { get; }

    public double MaxReserveMw { get; }

    public double RunCostPerHour { get; }

    /// <summary>What multiplies the cost of its fuel.</summary>
    public double CostFactor { get; set; } = 1;

    public Band[] Zones { get; }

    public UnitMode Mode { get; private set; }

    /// <summary>A stuck unit says that it is in auto, and does not move.</summary>
    public bool IsStuck { get; set; }

    public bool FailsToStart { get; set; }

    /// <summary>True from a failed start until its cause is gone.</summary>
    public bool IsFaulted { get; set; }

    public double OutputMw { get; set; }

    /// <summary>What the governor aims at: the last setpoint, or the operator's value in manual.</summary>
    public double ReferenceMw { get; set; }

    public double TravelledMw { get; private set; }

    /// <summary>Where its ramps could have taken it in the last step.</summary>
    public Band StepReach { get; private set; }

    /// <summary>Its hours on line in this run.</summary>
    public double RunHours { get; private set; }

    public double HourMeter => firstRunHours + RunHours;

    /// <summary>The fuel that it has burnt, at the price of its curves.</summary>
    public double BurntCost { get; private set; }

    public Band Reach(double fromMw, double seconds) => new(fromMw - (RampDownMwPerS * seconds), fromMw + (RampUpMwPerS * seconds));

    /// <summary>The index of the zone that the output is inside by more than the margin, or -1.</summary>
    public int ZoneAround(double outputMw, double marginMw = 0)
    {
        for (int zone = 0; zone < Zones.Length; zone++)
        {
            if (outputMw > Zones[zone].LowMw + marginMw && outputMw < Zones[zone].HighMw - marginMw)
            {
                return zone;
            }
        }

        return -1;
    }

    /// <summary>A change of mode causes no jump, but for a unit that goes off: its breaker opens.</summary>
    public void Switch(UnitMode mode)
    {
        if (mode != Mode)
        {
            Mode = mode;
            ReferenceMw = OutputMw = mode == UnitMode.Off ? 0 : OutputMw;
            StepReach = new Band(OutputMw, OutputMw);
        }
    }

    /// <summary>Moves toward the reference with a first-order lag, no faster than the ramps.</summary>
    public void Follow(double seconds, double lagS)
    {
        StepReach = Reach(OutputMw, seconds);
        if (Mode is UnitMode.Auto or UnitMode.Manual && !IsStuck)
        {
            double share = lagS > 0 ? 1 - Math.Exp(-seconds / lagS) : 1;
            MoveTo(StepReach.Clamp(OutputMw + (share * (Math.Min(ReferenceMw, MaxMw) - OutputMw))));
        }
    }

    public void MoveTo(double outputMw)
    {
        TravelledMw += Math.Abs(outputMw - OutputMw);
        OutputMw = outputMw;
    }

    /// <summary>What it could add without entering a zone. One in manual adds nothing.</summary>
    public double SpareMw()
    {
        double ceilingMw = Mode == UnitMode.Manual ? OutputMw : MaxMw;
        foreach (Band zone in Zones)
        {
            ceilingMw = zone.HighMw > OutputMw ? Math.Min(ceilingMw, zone.LowMw) : ceilingMw;
        }

        return Math.Clamp(ceilingMw - OutputMw, 0, MaxReserveMw);
    }

    /// <returns>What the fuel of so many hours at its output costs.</returns>
    public double Burn(double hours)
    {
        double cost = hours * CostPerHour();
        BurntCost += cost - (Mode == UnitMode.Off ? 0 : hours * nonFuelCostPerMwh * OutputMw);
        RunHours += Mode == UnitMode.Off ? 0 : hours;
        return cost * CostFactor;
    }

    /// <summary>The cost of the cheapest fuel that covers the output. A unit that is starting burns the fuel of its minimum.</summary>
    public double CostPerHour()
    {
        if (Mode == UnitMode.Off)
        {
            return 0;
        }

        double p = OutputMw;
        double withinMw = Math.Clamp(p, MinMw, RatedMw);
        double cheapest = double.MaxValue;
        for (int fuel = fuels.Start[index]; fuel < fuels.Start[index + 1]; fuel++)
        {
            if (withinMw >= fuels.FromMw[fuel] - FuelEdgeMw && withinMw <= fuels.ToMw[fuel] + FuelEdgeMw)
            {
                double ripple = Math.Abs(fuels.ValveAmplitude[fuel] * Math.Sin(fuels.ValveFrequency[fuel] * (fuels.ValveOriginMw[fuel] - p)));
                cheapest = Math.Min(cheapest, fuels.C0[fuel] + (fuels.C1[fuel] * p) + (fuels.C2[fuel] * p * p) + (fuels.C3[fuel] * p * p * p) + ripple);
            }
        }

        return cheapest;
    }
}
