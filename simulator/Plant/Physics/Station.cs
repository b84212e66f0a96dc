using Basepoint.Model;

namespace Basepoint.Plant.Physics;

/// <summary>The units on their network, with the fuel that they have burnt and the energy that they have failed to serve.</summary>
internal sealed class Station(Fleet fleet, double lagS)
{
    private const int SwingRounds = 4;

    private readonly double[] outputsMw = new double[fleet.UnitCount];

    public Generator[] Units { get; } = [.. Enumerable.Range(0, fleet.UnitCount).Select(unit => new Generator(fleet, unit))];

    /// <summary>Generation less losses, at the end of the last step.</summary>
    public double DeliveredMw { get; private set; }

    public double TotalCost { get; private set; }

    /// <summary>The part of <see cref="TotalCost"/> that starts have cost.</summary>
    public double StartCost { get; private set; }

    public double DemandMwh { get; private set; }

    public double UnservedMwh { get; private set; }

    public double SurplusMwh { get; private set; }

    /// <summary>What each MWh delivered has cost. It compares two plants fairly when one has left more load unserved.</summary>
    public double CostPerMwh => DemandMwh - UnservedMwh + SurplusMwh is var deliveredMwh and > 0 ? TotalCost / deliveredMwh : 0;

    /// <summary>What these outputs would deliver to the load.</summary>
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

    public void Charge(double startCost)
    {
        StartCost += startCost;
        TotalCost += startCost;
    }

    /// <summary>Lets time pass, at the end of which the units have to serve <paramref name="loadMw"/>.</summary>
    public void Advance(double seconds, double loadMw)
    {
        foreach (Generator unit in Units)
        {
            unit.Follow(seconds, lagS);
        }

        Settle(loadMw);
        double hours = seconds / 3600;
        TotalCost += hours * Units.Sum(unit => unit.CostPerHour());
        DemandMwh += hours * Math.Max(0, loadMw);
        UnservedMwh += hours * Math.Max(0, loadMw - DeliveredMw);
        SurplusMwh += hours * Math.Max(0, DeliveredMw - loadMw);
    }

    /// <summary>Swing units take what the others leave, at once, and down to no load at all.</summary>
    public void Settle(double loadMw)
    {
        for (int unit = 0; unit < Units.Length; unit++)
        {
            outputsMw[unit] = Units[unit].OutputMw;
        }

        for (int index = 0; index < Units.Length; index++)
        {
            Generator unit = Units[index];
            if (unit.Mode == UnitMode.Swing)
            {
                var range = new Band(Math.Min(0, unit.MinMw), unit.MaxMw);
                for (int round = 0; round < SwingRounds; round++)
                {
                    outputsMw[index] = range.Clamp(outputsMw[index] + loadMw - NetMw(outputsMw));
                }

                unit.MoveTo(outputsMw[index]);
            }
        }

        DeliveredMw = NetMw(outputsMw);
    }
}
