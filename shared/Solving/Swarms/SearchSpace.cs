namespace Basepoint.Solving.Swarms;

/// <summary>All that a swarm knows of a problem: a box, and an evaluation that repairs in place.</summary>
/// <param name="low">The lower bound of each coordinate. The space may change its bounds between restarts.</param>
/// <param name="high">The upper bounds, none below the lower.</param>
internal abstract class SearchSpace(double[] low, double[] high)
{
    public readonly double[] Low = low;
    public readonly double[] High = high;

    /// <summary>The objective of the position last evaluated.</summary>
    public double Value;

    /// <summary>How far that position is from feasible; exactly 0 if it is feasible. It ranks before the objective.</summary>
    public double Violation;

    /// <summary>A running estimate of device IL instructions, which swarms add to and whoever slices their work resets.</summary>
    public int Instructions;

    /// <summary>The most coordinates that one move should change.</summary>
    public virtual int MostAxes => Low.Length;

    /// <summary>Repairs a position, which may lie outside the box, and sets <see cref="Value"/> and <see cref="Violation"/>.</summary>
    public abstract void Evaluate(double[] position);

    /// <summary>Evaluates a pack's trial, which is its origin with a few coordinates moved.</summary>
    /// <param name="snaps">True to snap it first.</param>
    public virtual void EvaluateMove(Pack pack, bool snaps)
    {
        if (snaps)
        {
            Snap(pack.Trial);
        }

        Evaluate(pack.Trial);
    }

    /// <summary>Moves coordinates to nearby values at which minima tend to lie, if the problem has such values.</summary>
    public virtual void Snap(double[] position)
    {
    }
}
