namespace Basepoint.Plant.Physics;

/// <summary>What a plant's equipment does by itself about an imbalance, faster than any setpoint can.</summary>
internal sealed class FrequencyResponse(Station station)
{
    /// <summary>Each round of the governors moves the losses a little.</summary>
    private const int GovernorRounds = 4;
    private const double BalancedMw = 1e-10;

    /// <summary>
    /// The grid acts first, then a battery that forms the grid, then the sets' governors. Past those, inverters curtail themselves
    /// and the other batteries help. A set goes under its minimum last.
    /// </summary>
    /// <param name="loadMw">What has to be delivered.</param>
    /// <param name="hours">How long the batteries must keep it up.</param>
    public void Balance(double loadMw, double hours)
    {
        if (!IsFormed())
        {
            Array.ForEach(station.Batteries, battery => battery.OutputMw = 0);
            Array.ForEach(station.Renewables, renewable => renewable.OutputMw = 0);
            return;
        }

        double lackMw = loadMw - station.SupplyMw();
        if (station.Grid is { } grid)
        {
            grid.OutputMw = grid.Window.Clamp(lackMw);
            lackMw -= grid.OutputMw;
        }

        lackMw = MoveBatteries(UnitMode.Swing, lackMw, hours);
        lackMw = Govern(lackMw, loadMw, keepsMinimum: true);
        lackMw = Curtail(lackMw);
        lackMw = MoveBatteries(UnitMode.Auto, lackMw, hours);
        Govern(lackMw, loadMw, keepsMinimum: false);
    }

    private static Band Range(Generator unit, bool keepsMinimum)
    {
        if (unit.Mode != UnitMode.Auto || unit.IsStuck)
        {
            return new Band(unit.OutputMw, unit.OutputMw);
        }

        double lowMw = Math.Max(unit.StepReach.LowMw, keepsMinimum ? unit.MinMw : Math.Min(0, unit.MinMw));
        return new Band(Math.Min(unit.OutputMw, lowMw), Math.Max(unit.OutputMw, Math.Min(unit.StepReach.HighMw, unit.MaxMw)));
    }

    private bool IsFormed() => station.Grid is { IsLost: false }
        || Array.Exists(station.Batteries, battery => battery.Mode == UnitMode.Swing)
        || Array.Exists(station.Units, unit => unit.Mode != UnitMode.Off);

    private double MoveBatteries(UnitMode mode, double lackMw, double hours)
    {
        foreach (Storage battery in station.Batteries)
        {
            if (battery.Mode == mode)
            {
                double wantedMw = battery.OutputMw + lackMw;
                battery.OutputMw = battery.Window(hours).Clamp(wantedMw);
                lackMw = wantedMw - battery.OutputMw;
            }
        }

        return lackMw;
    }

    /// <summary>The sets share the imbalance by the room that each has.</summary>
    private double Govern(double lackMw, double loadMw, bool keepsMinimum)
    {
        double RoomMw(Generator unit) => (lackMw > 0 ? Range(unit, keepsMinimum).HighMw : Range(unit, keepsMinimum).LowMw) - unit.OutputMw;
        for (int round = 0; round < GovernorRounds && Math.Abs(lackMw) > BalancedMw; round++)
        {
            double roomMw = 0;
            foreach (Generator unit in station.Units)
            {
                roomMw += RoomMw(unit);
            }

            if (Math.Abs(roomMw) < BalancedMw)
            {
                break;
            }

            foreach (Generator unit in station.Units)
            {
                unit.MoveTo(unit.OutputMw + (Math.Min(1, lackMw / roomMw) * RoomMw(unit)));
            }

            lackMw = loadMw - station.SupplyMw();
        }

        return lackMw;
    }

    private double Curtail(double lackMw)
    {
        double curtailableMw = 0;
        foreach (Inverter renewable in station.Renewables)
        {
            curtailableMw += renewable.Figures.Curtailable ? renewable.OutputMw : 0;
        }

        double cutMw = Math.Clamp(-lackMw, 0, curtailableMw);
        foreach (Inverter renewable in station.Renewables)
        {
            renewable.OutputMw *= cutMw > 0 && renewable.Figures.Curtailable ? 1 - (cutMw / curtailableMw) : 1;
        }

        return lackMw + cutMw;
    }
}
