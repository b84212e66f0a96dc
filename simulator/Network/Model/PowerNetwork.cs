namespace Basepoint.Network.Model;

/// <summary>Buses, generators and branches, each in file order, with those out of service.</summary>
/// <param name="Label">The file, for messages.</param>
/// <param name="BaseMva">What 1 pu of power is.</param>
/// <param name="Buses">At least one.</param>
/// <param name="Generators">At least one.</param>
/// <param name="Branches">Perhaps none.</param>
internal sealed record PowerNetwork(string Label, double BaseMva, Bus[] Buses, Generator[] Generators, Branch[] Branches)
{
    /// <summary>What was assumed in reading the file, for the user of any command.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What the file holds that an optimal power flow leaves out, for the user.</summary>
    public IReadOnlyList<string> Omissions { get; init; } = [];

    public double LoadMw => Buses.Where(bus => bus.IsLive).Sum(bus => bus.LoadMw);

    /// <summary>The indexes of the generators in service.</summary>
    public int[] Running() => [.. Enumerable.Range(0, Generators.Length).Where(index => Generators[index].IsRunning)];

    public string NameGenerator(int index) => $"generator {index + 1} at bus {Buses[Generators[index].Bus].Number}";

    public string NameBranch(int index) => $"branch {index + 1} from bus {Buses[Branches[index].From].Number} to {Buses[Branches[index].To].Number}";

    public InvalidDataException Fault(int line, string cause) => new($"{Label}: line {line}: {cause}");

    public InvalidDataException GeneratorFault(int index, string cause) => Fault(Generators[index].Line, $"{NameGenerator(index)} {cause}");
}
