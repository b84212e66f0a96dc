using Basepoint.Network.Model;

namespace Basepoint.Network.Flow;

/// <summary>What each bus is once its generators are counted, and which buses are joined.</summary>
internal sealed class Topology
{
    /// <exception cref="InvalidDataException">An island has no slack bus.</exception>
    public Topology(PowerNetwork network)
    {
        Bus[] buses = network.Buses;
        ILookup<int, int> running = network.Running().ToLookup(index => network.Generators[index].Bus);
        GeneratorsAt = new int[buses.Length][];
        Types = new BusType[buses.Length];
        for (int bus = 0; bus < buses.Length; bus++)
        {
            GeneratorsAt[bus] = running.Contains(bus) ? [.. running[bus]] : [];
            Types[bus] = buses[bus].IsLive && GeneratorsAt[bus].Length == 0 ? BusType.Pq : buses[bus].Type;
        }

        if (!Types.Contains(BusType.Slack) && Array.IndexOf(Types, BusType.Pv) is >= 0 and var first)
        {
            Types[first] = BusType.Slack;
        }

        Slacks = [.. Enumerable.Range(0, buses.Length).Where(bus => Types[bus] == BusType.Slack)];
        SlackOf = FindIslands(network);
    }

    /// <summary>For each bus, its running generators in file order. On a slack bus the first takes the imbalance.</summary>
    public int[][] GeneratorsAt { get; }

    public BusType[] Types { get; }

    public int[] Slacks { get; }

    /// <summary>For each bus, the first slack bus of its island; −1 if it is isolated.</summary>
    public int[] SlackOf { get; }

    private static int Root(int[] parents, int bus)
    {
        while (parents[bus] != bus)
        {
            bus = parents[bus] = parents[parents[bus]];
        }

        return bus;
    }

    private int[] FindIslands(PowerNetwork network)
    {
        int[] parents = [.. Enumerable.Range(0, Types.Length)];
        foreach (Branch branch in network.Branches.Where(branch => branch.IsClosed))
        {
            parents[Root(parents, branch.From)] = Root(parents, branch.To);
        }

        int[] roots = [.. Enumerable.Range(0, Types.Length).Select(bus => Root(parents, bus))];
        Dictionary<int, int> slackOfRoot = Slacks.DistinctBy(slack => roots[slack]).ToDictionary(slack => roots[slack]);
        return [.. roots.Select((root, bus) => slackOfRoot.TryGetValue(root, out int slack) ? slack : network.Buses[bus].IsLive ? throw NoSlack(bus, roots.Count(other => other == root)) : -1)];

        InvalidDataException NoSlack(int bus, int size) => network.Fault(
            network.Buses[bus].Line,
            $"bus {network.Buses[bus].Number} {(size == 1 ? "is an island" : $"is in an island of {size} buses")} without a slack bus. "
            + "Close a branch to it, give it a bus of type 3 with a running generator, or leave it out with type 4");
    }
}
