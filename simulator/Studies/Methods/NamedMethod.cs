using Basepoint.Solving.Swarms;

namespace Basepoint.Studies.Methods;

/// <summary>A method of the papers, with its paper's population and iterations.</summary>
internal sealed record NamedMethod(string Name, int Population, int Iterations, Func<Pack, Swarm> Create, bool EndsWithSqp = false)
{
    public static IReadOnlyList<NamedMethod> Recommended { get; } =
    [
        new(GreyWolves.Method, 40, 500, pack => new GreyWolves(pack)),
        new(MothsAndFlames.Method, 40, 400, pack => new MothsAndFlames(pack)),
        new(Bats.Method, 40, 400, pack => new Bats(pack)),
        new(MothsAndBats.Method, 40, 400, pack => new MothsAndBats(pack)),
        new(SpiralWolves.Method, SpiralWolves.PaperPopulation, 500, pack => new SpiralWolves(pack)),
        new(SqpStage.Method, 30, 1000, pack => new MothsAndFlames(pack), EndsWithSqp: true),
    ];

    /// <summary>With the printed forms that measure worse, which are kept for comparison.</summary>
    public static IReadOnlyList<NamedMethod> All { get; } =
    [
        .. Recommended,
        new(PrintedMothsAndBats.Method, 40, 400, pack => new PrintedMothsAndBats(pack)),
        new(SpiralWolves.PrintedMethod, SpiralWolves.PaperPopulation, 500, pack => new SpiralWolves(pack, addsFlame: true)),
    ];

    public static NamedMethod? Find(string name) => All.FirstOrDefault(method => method.Name == name);
}
