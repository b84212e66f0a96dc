namespace Basepoint.Plant.Physics;

/// <summary>
/// What a plant does without economic dispatch: every unit carries the same share of its capacity. It keeps the same limits,
/// ramps and zones as the controller, and covers the losses.
/// </summary>
internal sealed class ProRataSharing(Station station)
{
    private const int Bisections = 40;
    private const int LossRounds = 3;

    /// <summary>A unit changes side once its share is this far through the zone, so that noise does not send it back.</summary>
    private const double ChangeSideAt = 0.6;

    private readonly Generator[] units = station.Units;
    private readonly Band[] windows = new Band[station.Units.Length];
    private readonly double[] outputsMw = new double[station.Units.Length];
    private readonly double[] sharesMw = new double[station.Units.Length];

    /// <summary>How many of its zones each unit is above, or on its way to being above.</summary>
    private readonly int[] zonesBelow = new int[station.Units.Length];

    /// <summary>Puts the units where sharing would have brought them long ago.</summary>
    public void Start(double loadMw)
    {
        Steer(loadMw, seconds: null);
        foreach (Generator unit in units)
        {
            unit.OutputMw = unit.ReferenceMw;
        }
    }

    /// <summary>Gives each unit in auto its next reference, within the ramp of that many seconds.</summary>
    public void Steer(double loadMw, double? seconds)
    {
        for (int index = 0; index < units.Length; index++)
        {
            Generator unit = units[index];
            windows[index] = IsFree(unit) ? new Band(unit.MinMw, unit.MaxMw) : new Band(unit.OutputMw, unit.OutputMw);
        }

        Share(loadMw);
        outputsMw.CopyTo(sharesMw, 0);
        for (int index = 0; index < units.Length; index++)
        {
            if (IsFree(units[index]))
            {
                windows[index] = Window(index, seconds);
            }
        }

        Share(loadMw);
        for (int index = 0; index < units.Length; index++)
        {
            if (units[index].Mode != UnitMode.Manual)
            {
                units[index].ReferenceMw = outputsMw[index];
            }
        }
    }

    private static bool IsFree(Generator unit) => unit.Mode is UnitMode.Auto or UnitMode.Swing && !unit.IsStuck;

    /// <summary>The part of the unit's chosen side that it can reach, or else the nearest that it can get to it.</summary>
    private Band Window(int index, double? seconds)
    {
        Generator unit = units[index];
        Band[] zones = unit.Zones;
        ref int below = ref zonesBelow[index];
        while (below < zones.Length && zones[below].HighMw <= unit.MaxMw && ShareThrough(index, below) > ChangeSideAt)
        {
            below++;
        }

        while (below > 0 && zones[below - 1].LowMw >= unit.MinMw && (zones[below - 1].HighMw > unit.MaxMw || ShareThrough(index, below - 1) < 1 - ChangeSideAt))
        {
            below--;
        }

        var limits = new Band(unit.MinMw, unit.MaxMw);
        var side = new Band(limits.Clamp(below > 0 ? zones[below - 1].HighMw : unit.MinMw), limits.Clamp(below < zones.Length ? zones[below].LowMw : unit.MaxMw));
        Band reach = seconds is { } time ? unit.Reach(unit.ReferenceMw, time) : side;
        return new Band(reach.Clamp(side.LowMw), reach.Clamp(side.HighMw));
    }

    private double ShareThrough(int index, int zone)
    {
        Band band = units[index].Zones[zone];
        return band.LowMw < units[index].MinMw ? 1 : (sharesMw[index] - band.LowMw) / band.WidthMw;
    }

    /// <summary>Finds the share of capacity at which the units, each held to its window, serve the load and the losses.</summary>
    private void Share(double loadMw)
    {
        for (int round = 0; round < LossRounds; round++)
        {
            double neededMw = loadMw + outputsMw.Sum() - station.NetMw(outputsMw);
            (double low, double high) = (-1, 1);
            for (int step = 0; step < Bisections; step++)
            {
                double share = (low + high) / 2;
                (low, high) = Load(share) < neededMw ? (share, high) : (low, share);
            }
        }
    }

    private double Load(double share)
    {
        double totalMw = 0;
        for (int index = 0; index < units.Length; index++)
        {
            Generator unit = units[index];
            totalMw += outputsMw[index] = windows[index].Clamp(share * (share < 0 ? unit.SizeMw : unit.MaxMw));
        }

        return totalMw;
    }
}
