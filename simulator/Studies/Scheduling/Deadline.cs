using System.Diagnostics;

namespace Basepoint.Studies.Scheduling;

/// <summary>When to settle for the best so far: at the time limit, or when the user interrupts.</summary>
internal sealed class Deadline(double seconds, CancellationToken stopping = default)
{
    private readonly long started = Stopwatch.GetTimestamp();

    /// <summary>The share of the time that is used up; 1 or more once it has passed.</summary>
    public double Spent => stopping.IsCancellationRequested ? 1 : Stopwatch.GetElapsedTime(started).TotalSeconds / seconds;

    public bool HasPassed => Spent >= 1;

    public bool IsInterrupted => stopping.IsCancellationRequested;
}
