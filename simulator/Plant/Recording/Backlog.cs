using System.Collections.Concurrent;

namespace Basepoint.Plant.Recording;

/// <summary>Does writes in order on a thread of its own, so that a disk or pipe that stalls never holds up whoever asked for them.</summary>
internal sealed class Backlog : IDisposable
{
    private const int MostWaiting = 10_000;

    /// <summary>A write that takes longer than this is taken as stuck.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly BlockingCollection<Action> waiting = new(MostWaiting);
    private readonly object progress = new();
    private long added;
    private long done;
    private long stuckAt = -1;

    public Backlog() => new Thread(Work) { IsBackground = true, Name = "Backlog" }.Start();

    /// <param name="write">It must not throw.</param>
    /// <returns>False if too many writes are waiting; this one is then dropped.</returns>
    public bool TryAdd(Action write)
    {
        lock (progress)
        {
            bool isTaken = !waiting.IsAddingCompleted && waiting.TryAdd(write);
            added += isTaken ? 1 : 0;
            return isTaken;
        }
    }

    /// <summary>Waits until all is written, or a write is stuck.</summary>
    public void Drain()
    {
        lock (progress)
        {
            while (done < added && done != stuckAt)
            {
                stuckAt = Monitor.Wait(progress, Patience) ? -1 : done;
            }
        }
    }

    public void Dispose()
    {
        Drain();
        lock (progress)
        {
            waiting.CompleteAdding();
        }
    }

    private void Work()
    {
        foreach (Action write in waiting.GetConsumingEnumerable())
        {
            write();
            lock (progress)
            {
                done++;
                Monitor.PulseAll(progress);
            }
        }
    }
}
