using Basepoint.Model;
using Basepoint.Plant.Physics;

namespace Basepoint.Plant.Rules;

/// <summary>The sums over some sets that say whether they suffice.</summary>
internal readonly record struct Lineup(int Count, double MinMw, double MaxMw, double LargestMw, double MaxReserveMw)
{
    /// <summary>A set in manual counts at its output.</summary>
    public Lineup With(Generator unit) => unit.Mode == UnitMode.Manual
        ? With(unit.OutputMw, unit.OutputMw, 0)
        : With(unit.MinMw, unit.MaxMw, Math.Min(unit.MaxReserveMw, unit.MaxMw));

    private Lineup With(double minMw, double maxMw, double reserveMw) => new(Count + 1, MinMw + minMw, MaxMw + maxMw, Math.Max(LargestMw, maxMw), MaxReserveMw + reserveMw);
}

/// <summary>Whether some sets, with the rest of the plant, cover the load and the reserve.</summary>
internal sealed class Adequacy(Fleet fleet, Station station, Conditions now, double reserveMw)
{
    /// <summary>Without a reserve in the case, a rule still keeps this share of the load in hand, for the time that a start takes.</summary>
    private const double LeastReserveShare = 0.05;

    /// <param name="sets">Those that would run.</param>
    /// <param name="marginShare">How much more than the present load they must cover.</param>
    /// <param name="hours">For how long, while the batteries drain.</param>
    public bool Covers(Lineup sets, double marginShare, double hours)
    {
        double loadMw = now.NetLoadMw + (marginShare * Math.Abs(now.NetLoadMw));
        Band grid = station.Grid?.Window ?? default;
        (double availableMw, double dropMw, double absorbedMw) = (0, 0, -grid.LowMw);
        foreach (Inverter renewable in station.Renewables)
        {
            availableMw += renewable.AvailableMw;
            dropMw += renewable.AvailableMw * renewable.Figures.DropShare;
        }

        (double lastingMw, double firmMw, double drainMw) = (0, 0, loadMw - availableMw - sets.MinMw);
        foreach (Storage battery in station.Batteries)
        {
            Band window = battery.Window(hours);
            double drawnMw = Math.Clamp(drainMw, 0, window.HighMw);
            (lastingMw, absorbedMw, drainMw) = (lastingMw + window.HighMw, absorbedMw - window.LowMw, drainMw - drawnMw);
            firmMw += battery.FirmMw(battery.DeliverableMwh - (drawnMw * hours), station.Reserve.ReserveHours);
        }

        double usedMw = Math.Clamp(loadMw + absorbedMw - sets.MinMw, 0, availableMw);
        double netMw = loadMw - usedMw;
        double setsMw = new Band(sets.MinMw, sets.MaxMw).Clamp(netMw - lastingMw - grid.HighMw);
        double spareMw = Math.Min(sets.MaxMw - setsMw, sets.MaxReserveMw) + grid.HighMw + firmMw - (netMw - setsMw);
        double neededMw = reserveMw + (fleet.ReserveLoadShare * now.LoadMw) + (usedMw > 0 ? dropMw * usedMw / availableMw : 0);
        neededMw = Math.Max(neededMw, Math.Max(LeastReserveShare * loadMw, fleet.CoverLargestUnit ? sets.LargestMw : 0));
        return sets.Count >= station.Reserve.LeastRunning && sets.MaxMw + grid.HighMw + lastingMw >= netMw && spareMw >= neededMw;
    }
}
