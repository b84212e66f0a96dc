namespace Basepoint.Plant.Physics;

/// <summary>
/// What a plant does without economic dispatch: every unit carries the same share of its capacity. It keeps the same limits,
/// ramps and zones as the controller, and covers the losses.
/// </summary>
internal sealed class ProRataSharing(Station station)
{
    private const int Bisections = 40;
    private const int LossRounds = 3;

    /// <summary>A unit changes side once the others make up this share of its zone's width. Being over a half, it keeps the unit from going back.</summary>
    private const double ChangeSideAt = 0.6;

    private readonly Generator[] units = station.Units;
    private readonly Band[] windows = new Band[station.Units.Length];
    private readonly double[] outputsMw = new double[station.Units.Length];
    private readonly double[] sharesMw = new double[station.Units.Length];
    private readonly bool hasZones = station.Units.Any(unit => unit.Zones.Length > 0);

    /// <summary>How many of its zones each unit is above, or on its way to being above.</summary>
    private readonly int[] zonesBelow = new int[station.Units.Length];

    /// <summary>Puts the units where sharing would have brought them long ago.</summary>
    public void Start(double loadMw)
    {
        foreach (Generator unit in units)
        {
            unit.OutputMw = unit.ReferenceMw;
        }

        Steer(loadMw, seconds: null);
        for (int index = 0; index < units.Length; index++)
        {
            units[index].ReferenceMw = units[index].OutputMw = outputsMw[index];
        }
    }

    /// <summary>Gives each unit in auto its next reference, within the ramp of that many seconds.</summary>
    public void Steer(double loadMw, double? seconds)
    {
        if (hasZones)
        {
            SetWindows(seconds, index => new Band(units[index].MinMw, units[index].MaxMw));
            Share(loadMw);
            outputsMw.CopyTo(sharesMw, 0);
            ChooseSides([.. Enumerable.Range(0, units.Length).Where(index => IsFree(units[index], seconds))]);
        }

        SetWindows(seconds, index => Window(index, seconds));
        Share(loadMw);
        for (int index = 0; index < units.Length; index++)
        {
            if (units[index].Mode != UnitMode.Manual)
            {
                units[index].ReferenceMw = outputsMw[index];
            }
        }
    }

    /// <summary>A unit that is stuck from the start, or in manual with no output given, is so at its share.</summary>
    private static bool IsFree(Generator unit, double? seconds) => seconds is null
        ? unit.Mode != UnitMode.Off && unit.ReferenceMw == 0
        : unit.Mode is UnitMode.Auto or UnitMode.Swing && !unit.IsStuck;

    private void SetWindows(double? seconds, Func<int, Band> ofFreeUnit)
    {
        for (int index = 0; index < units.Length; index++)
        {
            Generator unit = units[index];
            windows[index] = IsFree(unit, seconds) ? ofFreeUnit(index) : new Band(unit.OutputMw, unit.OutputMw);
        }
    }

    /// <summary>The part of the unit's chosen side that it can reach, or else the nearest that it can get to it.</summary>
    private Band Window(int index, double? seconds)
    {
        Generator unit = units[index];
        Band side = Side(index);
        Band reach = seconds is { } time ? unit.Reach(unit.ReferenceMw, time) : side;
        return new Band(reach.Clamp(side.LowMw), reach.Clamp(side.HighMw));
    }

    private Band Side(int index)
    {
        (Generator unit, int below) = (units[index], zonesBelow[index]);
        var limits = new Band(unit.MinMw, unit.MaxMw);
        return new Band(limits.Clamp(below > 0 ? unit.Zones[below - 1].HighMw : unit.MinMw), limits.Clamp(below < unit.Zones.Length ? unit.Zones[below].LowMw : unit.MaxMw));
    }

    /// <summary>
    /// A unit whose share lies in a zone waits on an edge, and the others make up for it. Many units' zones may hold the same
    /// share, so each takes the edge that leaves the least to make up in all. One that is crossing goes on.
    /// </summary>
    private void ChooseSides(int[] free)
    {
        int[] atRest = [.. free.Where(index => units[index].ZoneAround(units[index].ReferenceMw) < 0 || Side(index).WidthMw == 0)];
        foreach (int index in atRest)
        {
            int passed = units[index].Zones.Count(zone => zone.HighMw <= sharesMw[index]);
            bool mayStayAbove = ZoneWithTwoEdges(index) is not null && zonesBelow[index] > passed;
            bool hasNoLowerEdge = passed < units[index].Zones.Length && units[index].Zones[passed].LowMw < units[index].MinMw;
            zonesBelow[index] = passed + (mayStayAbove || hasNoLowerEdge ? 1 : 0);
        }

        double excessMw = free.Sum(index => Side(index).Clamp(sharesMw[index]) - sharesMw[index]);
        foreach (int index in atRest)
        {
            if (ZoneWithTwoEdges(index) is { } zone)
            {
                int step = zonesBelow[index] > zone ? -1 : 1;
                double widthMw = units[index].Zones[zone].WidthMw;
                if (-step * excessMw > ChangeSideAt * widthMw)
                {
                    zonesBelow[index] += step;
                    excessMw += step * widthMw;
                }
            }
        }
    }

    /// <summary>The zone that holds the unit's share, if the unit can run on either side of it.</summary>
    private int? ZoneWithTwoEdges(int index)
    {
        Generator unit = units[index];
        int zone = unit.ZoneAround(sharesMw[index]);
        return zone >= 0 && unit.Zones[zone].LowMw >= unit.MinMw && unit.Zones[zone].HighMw <= unit.MaxMw ? zone : null;
    }

    /// <summary>Finds the share of capacity at which the units, each held to its window, serve the load and the losses.</summary>
    private void Share(double loadMw)
    {
        if (!station.HasLosses && SharesPlainly(loadMw))
        {
            return;
        }

        for (int round = 0; round < (station.HasLosses ? LossRounds : 1); round++)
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

    /// <summary>No search is needed if all units are at the same end of their windows, or none is at either.</summary>
    private bool SharesPlainly(double loadMw)
    {
        (double lowMw, double highMw, double heldMw, double freeMw) = (0, 0, 0, 0);
        for (int index = 0; index < units.Length; index++)
        {
            Band window = windows[index];
            (lowMw, highMw) = (lowMw + window.LowMw, highMw + window.HighMw);
            (heldMw, freeMw) = window.WidthMw > 0 ? (heldMw, freeMw + units[index].MaxMw) : (heldMw + window.LowMw, freeMw);
        }

        double share = loadMw <= lowMw ? -1 : loadMw >= highMw || freeMw <= 0 ? 1 : (loadMw - heldMw) / freeMw;
        return Math.Abs(Load(share) - new Band(lowMw, highMw).Clamp(loadMw)) < 1e-10;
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
