using Basepoint.Model;

namespace Basepoint.Plant.Physics;

/// <summary>Judges by the plant's true state whether it holds the reserve that its case asks for.</summary>
internal sealed class ReserveWatch(Fleet fleet, Station station)
{
    /// <summary>The load drifts between cycles, so a reserve that was exact at the last one may lack this share.</summary>
    private const double ToleranceShare = 0.02;
    private const double ToleranceMw = 1e-5;

    public double ReserveHours => fleet.ReserveMinutes / 60;

    /// <summary>How many units must run to form the grid.</summary>
    public int LeastRunning => station.Grid is { IsLost: false } || Array.Exists(station.Batteries, battery => battery.Mode == UnitMode.Swing) ? 0 : fleet.CoverLargestUnit ? 2 : 1;

    public bool IsShort(double loadMw)
    {
        double neededMw = fleet.ReserveMw + (fleet.ReserveLoadShare * loadMw);
        foreach (Inverter renewable in station.Renewables)
        {
            neededMw += renewable.Figures.DropShare * renewable.OutputMw;
        }

        double spareMw = station.Grid is { } grid ? grid.Window.HighMw - grid.OutputMw : 0;
        foreach (Storage battery in station.Batteries)
        {
            spareMw += battery.FirmMw(battery.DeliverableMwh, ReserveHours) - battery.OutputMw;
        }

        int running = 0;
        foreach (Generator unit in station.Units)
        {
            if (unit.Mode != UnitMode.Off)
            {
                double ownMw = unit.SpareMw();
                (running, spareMw) = (running + 1, spareMw + ownMw);
                neededMw = fleet.CoverLargestUnit ? Math.Max(neededMw, unit.OutputMw + ownMw) : neededMw;
            }
        }

        return running < LeastRunning || spareMw < ((1 - ToleranceShare) * neededMw) - ToleranceMw;
    }
}
