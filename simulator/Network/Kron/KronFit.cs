using Basepoint.Model;
using Basepoint.Network.Flow;
using Basepoint.Network.Model;

namespace Basepoint.Network.Kron;

/// <summary>The loss by the formula and by the AC flow, at one dispatch away from the base point.</summary>
internal sealed record LossTrial(string Change, double FormulaMw, double FlowMw)
{
    public double ErrorMw => Math.Abs(FormulaMw - FlowMw);
}

/// <summary>Sets loss coefficients against fresh AC flows.</summary>
/// <param name="network">The network.</param>
/// <param name="basePoint">The flow that the coefficients came from.</param>
/// <param name="losses">For the running generators.</param>
internal sealed class KronFit(PowerNetwork network, OperatingPoint basePoint, Losses losses)
{
    private const double LoadShare = 0.1;
    private const int MostUnitsTried = 60;
    private static readonly int[] Signs = [1, -1];

    private readonly int[] running = network.Running();

    /// <summary>The trials whose flow did not converge.</summary>
    public int Diverged { get; private set; }

    /// <summary>Moves a tenth of the load to and from each of the largest units, as far as the limits allow.</summary>
    public LossTrial[] Redispatches() =>
    [
        .. running.OrderByDescending(unit => network.Generators[unit].LimitsMw.Width).Take(MostUnitsTried)
            .SelectMany(unit => Signs.Select(sign => Redispatch(unit, sign))).OfType<LossTrial>(),
    ];

    /// <summary>Scales every load and output up and down by a tenth.</summary>
    public LossTrial[] LoadChanges() =>
    [
        .. Signs.Select(sign => Try($"a tenth {(sign > 0 ? "more" : "less")} load", 1 + (sign * LoadShare), unit => sign * LoadShare * basePoint.OutputsMw[unit])).OfType<LossTrial>(),
    ];

    private double RoomMw(int unit, int sign) =>
        Math.Max(0, sign > 0 ? network.Generators[unit].LimitsMw.Max - basePoint.OutputsMw[unit] : basePoint.OutputsMw[unit] - network.Generators[unit].LimitsMw.Min);

    private LossTrial? Redispatch(int moved, int sign)
    {
        double othersMw = running.Where(unit => unit != moved).Sum(unit => RoomMw(unit, -sign));
        double shiftMw = Math.Min(LoadShare * network.LoadMw, Math.Min(RoomMw(moved, sign), othersMw));
        string change = FormattableString.Invariant($"{shiftMw:0.###} MW {(sign > 0 ? "more" : "less")} from G{moved + 1}");
        return shiftMw > 0 ? Try(change, 1, unit => sign * shiftMw * (unit == moved ? 1 : -RoomMw(unit, -sign) / othersMw)) : null;
    }

    private LossTrial? Try(string change, double loadFactor, Func<int, double> extraMw)
    {
        PowerNetwork changed = network with
        {
            Buses = [.. network.Buses.Select((bus, index) => bus with { LoadMw = bus.LoadMw * loadFactor, LoadMvar = bus.LoadMvar * loadFactor, VoltagePu = basePoint.VoltagesPu[index], AngleDeg = basePoint.AnglesDeg[index] })],
            Generators = [.. network.Generators.Select((generator, unit) => generator.IsRunning ? generator with { OutputMw = basePoint.OutputsMw[unit] + extraMw(unit) } : generator)],
        };
        try
        {
            OperatingPoint point = new PowerFlow(changed).Solve();
            return new LossTrial(change, losses.TotalMw([.. running.Select(unit => point.OutputsMw[unit])]), point.LossMw(changed));
        }
        catch (InvalidOperationException)
        {
            Diverged++;
            return null;
        }
    }
}
