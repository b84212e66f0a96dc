using Basepoint.Model;

namespace Basepoint.Plant.Physics;

/// <summary>The resources on their network, with what they have cost and the energy that they have failed to serve.</summary>
internal sealed class Station
{
    private const int SwingRounds = 4;

    private readonly Fleet fleet;
    private readonly double lagS;
    private readonly double[] outputsMw;
    private readonly FrequencyResponse? response;

    /// <summary>The length of the last step, which is also the guess for the next.</summary>
    private double stepHours = 1.0 / 60;

    /// <param name="fleet">Its figures.</param>
    /// <param name="lagS">The units' time constant.</param>
    /// <param name="holdsFrequency">False to leave every imbalance to a swing unit, or else to count it.</param>
    public Station(Fleet fleet, double lagS, bool holdsFrequency = false)
    {
        (this.fleet, this.lagS) = (fleet, lagS);
        outputsMw = new double[fleet.UnitCount];
        Units = [.. Enumerable.Range(0, fleet.UnitCount).Select(unit => new Generator(fleet, unit))];
        Batteries = [.. fleet.Batteries.Select(battery => new Storage(battery))];
        Renewables = [.. fleet.Renewables.Select(renewable => new Inverter(renewable))];
        Grid = fleet.Grid is { } grid ? new GridTie(grid, fleet.IntervalMinutes) : null;
        EnergyMwh = new double[fleet.ResourceCount];
        Reserve = new ReserveWatch(fleet, this);
        response = holdsFrequency ? new FrequencyResponse(this) : null;
    }

    public Generator[] Units { get; }

    public Storage[] Batteries { get; }

    public Inverter[] Renewables { get; }

    public GridTie? Grid { get; }

    public ReserveWatch Reserve { get; }

    public bool HasLosses => fleet.Losses is not null;

    /// <summary>Generation less losses, at the end of the last step.</summary>
    public double DeliveredMw { get; private set; }

    public double TotalCost => FuelCost + StartCost + RunCost + WearCost + RenewableCost + GridCost;

    public double FuelCost { get; private set; }

    public double StartCost { get; private set; }

    /// <summary>Counted only where the controller decides which sets run.</summary>
    public double RunCost { get; private set; }

    public double WearCost { get; private set; }

    public double RenewableCost { get; private set; }

    public double GridCost => Grid is null ? 0 : Grid.EnergyCost + Grid.PeakCost;

    public double DemandMwh { get; private set; }

    public double UnservedMwh { get; private set; }

    public double SurplusMwh { get; private set; }

    public double DeliveredMwh => DemandMwh - UnservedMwh + SurplusMwh;

    public double CurtailedMwh { get; private set; }

    public double ShortOfReserveMinutes { get; private set; }

    /// <summary>Each resource's net output so far.</summary>
    public double[] EnergyMwh { get; }

    /// <summary>What this plant would have cost had it delivered as much as the other, at its own cost for each MWh.</summary>
    public double CostAtEnergyOf(Station other) => DeliveredMwh > 0 ? TotalCost * other.DeliveredMwh / DeliveredMwh : TotalCost;

    /// <summary>What the charge above the batteries' final share would save if it replaced energy at this price; negative if they hold less.</summary>
    public double ChargeWorth(double pricePerMwh) => Batteries.Sum(battery =>
        (battery.SocShare - Math.Min(battery.Figures.FinalSocShare, battery.Figures.MaxSocShare)) * battery.Figures.CapacityMwh
        * battery.Figures.DischargeEfficiency * Math.Max(0, pricePerMwh - battery.Figures.WearCostPerMwh));

    /// <summary>The output of the resource at that place in the case's order.</summary>
    public double OutputMw(int resource) =>
        resource < Units.Length ? Units[resource].OutputMw
        : resource - Units.Length is var battery && battery < Batteries.Length ? Batteries[battery].OutputMw
        : battery - Batteries.Length is var renewable && renewable < Renewables.Length ? Renewables[renewable].OutputMw
        : Grid!.OutputMw;

    /// <summary>What these outputs of the units would deliver to the load.</summary>
    public double NetMw(double[] outputs)
    {
        double netMw = outputs.Sum();
        if (fleet.Losses is not { } losses)
        {
            return netMw;
        }

        for (int row = 0; row < outputs.Length; row++)
        {
            double factor = losses.B0[row];
            for (int column = 0; column < outputs.Length; column++)
            {
                factor += losses.B(row, column) * outputs[column];
            }

            netMw -= factor * outputs[row];
        }

        return netMw - losses.B00;
    }

    /// <summary>What all resources deliver now.</summary>
    public double SupplyMw()
    {
        double othersMw = 0;
        for (int resource = 0; resource < EnergyMwh.Length; resource++)
        {
            if (resource < Units.Length)
            {
                outputsMw[resource] = Units[resource].OutputMw;
            }
            else
            {
                othersMw += OutputMw(resource);
            }
        }

        return NetMw(outputsMw) + othersMw;
    }

    public void Charge(double startCost) => StartCost += startCost;

    /// <summary>Lets time pass under these conditions.</summary>
    public void Advance(double seconds, Conditions conditions)
    {
        double hours = stepHours = seconds / 3600;
        foreach (Generator unit in Units)
        {
            unit.Follow(seconds, lagS);
        }

        Settle(conditions);
        CountCosts(hours, conditions);
        double loadMw = conditions.NetLoadMw;
        DemandMwh += hours * Math.Max(0, loadMw);
        UnservedMwh += hours * Math.Max(0, loadMw - DeliveredMw);
        SurplusMwh += hours * Math.Max(0, DeliveredMw - loadMw);
        ShortOfReserveMinutes += Reserve.IsShort(conditions.LoadMw) ? seconds / 60 : 0;
        for (int resource = 0; resource < EnergyMwh.Length; resource++)
        {
            EnergyMwh[resource] += hours * OutputMw(resource);
        }
    }

    /// <summary>Finds the outputs under these conditions, with no time passing.</summary>
    public void Settle(Conditions conditions)
    {
        foreach (Storage battery in Batteries)
        {
            battery.OutputMw = battery.Window(stepHours).Clamp(battery.ReferenceMw);
        }

        for (int index = 0; index < Renewables.Length; index++)
        {
            Renewables[index].Meet(conditions.AvailableMw[index]);
        }

        Grid?.OutputMw = 0;
        foreach (Generator unit in Units)
        {
            if (unit.Mode == UnitMode.Swing)
            {
                Swing(unit, conditions.NetLoadMw);
            }
        }

        response?.Balance(conditions.NetLoadMw, stepHours);
        DeliveredMw = SupplyMw();
    }

    /// <summary>A swing unit takes what the others leave, at once, and down to no load at all.</summary>
    private void Swing(Generator unit, double loadMw)
    {
        var range = new Band(Math.Min(0, unit.MinMw), unit.MaxMw);
        double fromMw = unit.OutputMw;
        for (int round = 0; round < SwingRounds; round++)
        {
            unit.OutputMw = range.Clamp(unit.OutputMw + loadMw - SupplyMw());
        }

        (double toMw, unit.OutputMw) = (unit.OutputMw, fromMw);
        unit.MoveTo(toMw);
    }

    private void CountCosts(double hours, Conditions conditions)
    {
        foreach (Generator unit in Units)
        {
            FuelCost += unit.Burn(hours);
            RunCost += unit.Mode == UnitMode.Off || response is null ? 0 : hours * unit.RunCostPerHour;
        }

        foreach (Storage battery in Batteries)
        {
            WearCost += battery.Pass(hours);
        }

        foreach (Inverter renewable in Renewables)
        {
            RenewableCost += hours * renewable.OutputMw * renewable.Figures.CostPerMwh;
            CurtailedMwh += hours * (renewable.AvailableMw - renewable.OutputMw);
        }

        Grid?.Pass(hours, conditions);
    }
}
