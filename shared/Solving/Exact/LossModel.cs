using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>
/// The losses as a plane through the last relaxed dispatch, the anchor. The plane alone makes the dispatch oscillate,
/// so each unit is also pulled toward the anchor, as hard as the losses curved along the last step (Barzilai and Borwein's rule).
/// </summary>
internal sealed class LossModel(Losses losses, double[] anchorMw, bool isLean)
{
    private const double LeastDamping = 0.01;

    public readonly LossCurvature Curvature = new(losses, isLean);

    /// <summary>What one more MW from each unit delivers, at the anchor.</summary>
    public readonly double[] Yield = new double[anchorMw.Length];

    /// <summary>The plane's height where all outputs are 0.</summary>
    public double OffsetMw;

    /// <summary>How far the losses could have left the plane over the last step.</summary>
    public double DriftMw;

    private double damping;
    private double pull;

    /// <summary>Sets the strength of the pull for the next step.</summary>
    public void Prepare(double price) => pull = price < Real.Huge ? damping * Real.Abs(price) : 0;

    /// <summary>Gives the response a unit's pull, and returns that unit's yield.</summary>
    public double PullTowardAnchor(int unit, UnitResponse response)
    {
        response.Pull = pull * losses.RowSize[unit];
        response.AnchorMw = anchorMw[unit];
        return Yield[unit];
    }

    /// <summary>Lays the plane through the anchor as it stands, and forgets the steps so far.</summary>
    public void Reset(double[] scratch)
    {
        MoveTo(anchorMw, scratch, 0, true);
        damping = 0.5;
    }

    /// <summary>Moves the anchor, and lays the plane through it.</summary>
    /// <param name="mayRelax">False to let the damping only grow, which ends any cycle.</param>
    public void MoveTo(double[] outputsMw, double[] scratch, double price, bool mayRelax)
    {
        double offsetMw = losses.Linearise(outputsMw, scratch);
        double bendMw = 0;
        double mostBendMw = 0;
        for (int unit = 0; unit < anchorMw.Length; unit++)
        {
            // A unit that delivers exactly nothing would answer to no price.
            double yield = scratch[unit] == 1 ? 1e-15 : 1 - scratch[unit];
            double stepMw = outputsMw[unit] - anchorMw[unit];
            bendMw += 0.5 * stepMw * (Yield[unit] - yield);
            mostBendMw += losses.RowSize[unit] * stepMw * stepMw;
            offsetMw -= scratch[unit] * outputsMw[unit];
            anchorMw[unit] = outputsMw[unit];
            Yield[unit] = yield;
        }

        OffsetMw = offsetMw;
        DriftMw = mostBendMw;
        if (mostBendMw > 1e-24)
        {
            damping = Real.Clamp((price < 0 ? -bendMw : bendMw) / mostBendMw, mayRelax ? LeastDamping : damping, 1);
        }
    }
}
