using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Network.Model;

namespace Basepoint.Network.Opf;

/// <summary>A case's units, each standing for one generator of a network.</summary>
internal sealed class UnitAssignment
{
    private readonly PowerNetwork network;

    /// <summary>Units go to the generators of their bus, in order. If no unit names a bus, there must be one for each generator.</summary>
    /// <exception cref="InvalidDataException">They do not match.</exception>
    public UnitAssignment(PowerNetwork network, Fleet fleet, string label)
    {
        this.network = network;
        Fleet = fleet;
        Label = label;
        UnitOf = [.. network.Generators.Select(_ => -1)];
        foreach (IGrouping<int, int> units in Enumerable.Range(0, fleet.UnitCount).GroupBy(unit => fleet.Bus?[unit] ?? 0))
        {
            foreach ((int unit, int generator) in units.Zip(GeneratorsFor(units.Key, [.. units])))
            {
                UnitOf[generator] = network.Generators[generator].IsRunning ? unit : -1;
            }
        }
    }

    public Fleet Fleet { get; }

    public string Label { get; }

    /// <summary>For each generator; −1 if it is idle, or keeps the file's curve.</summary>
    public int[] UnitOf { get; }

    public double Emission(int pollutant, double[] outputsMw) => UnitOf.Select((unit, generator) => unit < 0 ? 0 : Fleet.Emission(unit, pollutant, outputsMw[generator])).Sum();

    /// <summary>What the user may expect to count, and does not.</summary>
    public IEnumerable<string> Omissions()
    {
        if (network.Running().Where(generator => UnitOf[generator] < 0).ToArray() is [int first, ..] bare)
        {
            string others = bare.Length > 1 ? $" and {bare.Length - 1} more" : "";
            yield return $"{Label}: no unit stands for {network.NameGenerator(first)}{others}, so the network file's cost and limits apply there, with no emission";
        }

        if (Fleet.ReserveMw > 0)
        {
            yield return $"{Label}: reserveMw is ignored in an optimal power flow";
        }
    }

    private int[] GeneratorsFor(int busNumber, int[] units)
    {
        string unit = $"{Label}: unit {Spelling.Quote(Fleet.Ids[units[^1]])}";
        if (busNumber == 0 && units.Length < Fleet.UnitCount)
        {
            throw new InvalidDataException($"{unit} has no \"bus\", though others have");
        }

        int[] all = [.. Enumerable.Range(0, UnitOf.Length).Where(index => busNumber == 0 || network.Buses[network.Generators[index].Bus].Number == busNumber)];
        int[] running = [.. all.Where(index => network.Generators[index].IsRunning)];
        if (busNumber == 0 && units.Length != all.Length && units.Length != running.Length)
        {
            throw new InvalidDataException($"{Label} has {units.Length} units and {network.Label} has {running.Length} running generators; give each unit its \"bus\"");
        }

        return units.Length <= running.Length ? running
            : units.Length <= all.Length ? all
            : throw new InvalidDataException($"{unit} is at bus {busNumber}, where {network.Label} has no {(all.Length > 0 ? "further " : "")}generator");
    }
}
