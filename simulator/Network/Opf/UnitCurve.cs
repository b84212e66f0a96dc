using Basepoint.Model;
using Basepoint.Network.Model;
using Basepoint.Solving;
using Basepoint.Studies.Methods;

namespace Basepoint.Network.Opf;

/// <summary>The curve of a case's unit, whose stretches end at valve points, zones and changes of fuel.</summary>
internal sealed class UnitCurve(DispatchProblem problem, int unit) : OutputCurve(new Interval(problem.LowMw[unit], problem.HighMw[unit]))
{
    private readonly Zones zones = problem.Fleet.Zones;

    public override double Value(double output) => problem.Objective.UnitValue(unit, output);

    public override double Allowed(double output)
    {
        double mw = Limits.Clamp(output);
        return zones.Forbidding(unit, mw) is >= 0 and var zone ? (mw - zones.FromMw[zone] < zones.ToMw[zone] - mw ? zones.FromMw[zone] : zones.ToMw[zone]) : mw;
    }

    // Where two fuels meet, the output belongs to the cheaper.
    public override Stretch Around(double output) =>
        new[] { Beside(output, 1), Beside(output, -1) }.OfType<Stretch>().MinBy(stretch => stretch.Value(output)) ?? Only(output);

    public override Stretch? Beyond(Stretch stretch, int direction)
    {
        double edge = direction > 0 ? stretch.Outputs.Max : stretch.Outputs.Min;
        if (Beside(edge, direction) is { } next)
        {
            return next;
        }

        int zone = zones.Forbidding(unit, edge + (direction * 1e-6));
        double? across = zone < 0 ? null : direction > 0 ? zones.ToMw[zone] : zones.FromMw[zone];
        return across is { } mw && Limits.Clamp(mw) == mw ? Beside(mw, direction) ?? Only(mw) : null;
    }

    private Stretch Only(double output) => new(new Interval(output, output), Value, _ => 0);

    private Stretch? Beside(double output, int direction) => SmoothStretch.Beside(problem, unit, output, direction) is { } smooth
        ? new Stretch(new Interval(smooth.FromMw, smooth.ToMw), mw => problem.Objective.FuelValue(unit, smooth.Fuel, mw), mw => smooth.Slope(problem, mw))
        : null;
}
