using System;

namespace Basepoint.Control.Jobs;

/// <summary>
/// Spare arrays, a number for each unit, for the steps of a cycle. Steps run one after another, so one set serves them all.
/// A step leases it by name, and finds nothing in it that it left there before.
/// </summary>
internal class Workspace(int unitCount)
{
    private string? holder;

    protected double[][] Arrays { get; private set; } = new double[0][];

    /// <summary>The same array for every lease that asks with this index. It allocates the first time.</summary>
    public double[] ArrayAt(int index)
    {
        if (index == Arrays.Length)
        {
            double[][] more = new double[index + 1][];
            Arrays.CopyTo(more, 0);
            more[index] = new double[unitCount];
            Arrays = more;
        }

        return Arrays[index];
    }

    public void Lend(string name) =>
        holder = holder == null ? name : throw new InvalidOperationException("the workspace is leased to " + holder + ", and cannot go to " + name);

    public virtual void TakeBack() => holder = null;
}

/// <summary>One step's right to the <see cref="Workspace"/>. It takes its arrays once, and uses them only from <see cref="Begin"/> to <see cref="End"/>.</summary>
internal sealed class Lease(Workspace workspace, string name)
{
    private int taken;

    public double[] NewArray() => workspace.ArrayAt(taken++);

    public void Begin() => workspace.Lend(name);

    public void End() => workspace.TakeBack();
}
