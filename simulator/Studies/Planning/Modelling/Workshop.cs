using Basepoint.Studies.Planning.Curves;
using Basepoint.Studies.Scheduling;

namespace Basepoint.Studies.Planning.Modelling;

/// <summary>The scratch space and the unit curves that all steps of one solve share.</summary>
internal sealed class Workshop
{
    private readonly Site site;
    private readonly Dictionary<int, UnitCurves> curves = [];

    public Workshop(Site site)
    {
        (this.site, Sharing) = (site, new Sharing(Algebra));
        LossBends = site.Fleet.Losses is { } losses && site.Units.Length > 0 ? LossTangent.FindBends(losses) : null;
        Corners = [.. site.Units.Select(unit => UnitCorners.Of(site.Fleet, unit.Index))];
    }

    public CurveAlgebra Algebra { get; } = new();

    public Sharing Sharing { get; }

    /// <summary>For a curve that is written by hand.</summary>
    public SegmentList Written { get; } = new();

    /// <summary>Null without losses.</summary>
    public double[]? LossBends { get; }

    public double[][] Corners { get; }

    /// <summary>Curves that are at least this close.</summary>
    public UnitCurves Curves(double tolerance)
    {
        int power = Math.ILogB(Math.Max(tolerance, 1e-30));
        return curves.TryGetValue(power, out UnitCurves? known) ? known : curves[power] = new UnitCurves(site, Algebra, Math.ScaleB(1, power));
    }
}
