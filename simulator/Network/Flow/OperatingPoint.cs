using System.Numerics;
using Basepoint.Network.Model;

namespace Basepoint.Network.Flow;

/// <summary>A state of a network, in file order. An idle generator's outputs are 0, and an isolated bus keeps the file's voltage.</summary>
internal sealed record OperatingPoint(double[] OutputsMw, double[] OutputsMvar, double[] VoltagesPu, double[] AnglesDeg)
{
    /// <summary>The ratios that replace the file's, by branch index.</summary>
    public IReadOnlyList<(int Branch, double Ratio)> Taps { get; init; } = [];

    /// <summary>The shunts that replace the file's, by bus index.</summary>
    public IReadOnlyList<(int Bus, double Mvar)> Shunts { get; init; } = [];

    public static OperatingPoint Of(NewtonFlow flow, double[] outputsMw, double[] outputsMvar) =>
        new(outputsMw, outputsMvar, [.. flow.Magnitudes], Array.ConvertAll(flow.Angles, double.RadiansToDegrees));

    /// <summary>The MW and MVAr into each end of each branch.</summary>
    public (Complex From, Complex To)[] BranchFlows(PowerNetwork network)
    {
        double[] ratios = Array.ConvertAll(network.Branches, branch => branch.Ratio);
        foreach ((int branch, double ratio) in Taps)
        {
            ratios[branch] = ratio;
        }

        Complex[] voltages = [.. VoltagesPu.Select((magnitude, bus) => Complex.FromPolarCoordinates(magnitude, double.DegreesToRadians(AnglesDeg[bus])))];
        return
        [
            .. network.Branches
                .Select((branch, index) => branch.IsClosed ? TwoPort.Of(branch, ratios[index]).Powers(voltages[branch.From], voltages[branch.To]) : default)
                .Select(flow => (flow.From * network.BaseMva, flow.To * network.BaseMva)),
        ];
    }

    /// <summary>In the branches alone, without what shunts draw.</summary>
    public double LossMw(PowerNetwork network) => BranchFlows(network).Sum(flow => flow.From.Real + flow.To.Real);
}
