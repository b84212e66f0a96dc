using Basepoint.Solving;
using Basepoint.Solving.Swarms;
using Basepoint.Studies.Methods;

namespace Basepoint.Studies.Comparison;

/// <summary>Runs another planner, and notes its best value as it passes each of some counts of evaluations.</summary>
internal sealed class RecordingPlanner(Planner inner, long[] checkpoints, List<double> history, CancellationToken stop) : Planner(inner.Problem, inner.Best)
{
    /// <summary>Under a penalty it includes the fine; otherwise it is NaN until a dispatch is feasible.</summary>
    private double BestValue =>
        Best.Exists ? (Best.IsFeasible ? Best.Value : double.NaN)
        : inner is MethodPlanner { Swarm.Pack: Pack pack } ? pack.Values[pack.Ranking[0]]
        : double.NaN;

    public override void Restart(bool warm)
    {
        inner.Gap = Gap;
        inner.Restart(warm);
        history.Clear();
        (IsFinished, Evaluations) = (false, 0);
    }

    public override void Advance(int instructions)
    {
        stop.ThrowIfCancellationRequested();

        // A named method takes its allowance as steps, and so stops on the checkpoint.
        inner.Advance(inner is MethodPlanner && history.Count < checkpoints.Length ? (int)Math.Min(checkpoints[history.Count] - inner.Evaluations, instructions) : instructions);
        ReportAs(inner);
        while (history.Count < checkpoints.Length && checkpoints[history.Count] <= Evaluations)
        {
            history.Add(BestValue);
        }
    }
}
