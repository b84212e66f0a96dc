using System;
using System.Threading;
using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>
/// Starts the controller and keeps it running. A fault that a restart may cure restarts the board, a few times at most.
/// One that it cannot, such as a broken file, halts the application, which then repeats the reason for whoever connects.
/// </summary>
internal sealed class Application(IBoard board)
{
    public const int WatchPeriodMs = 1000;
    public const int StuckAfterWatches = 180;
    public const int MostRestartsInARow = 3;
    public const int HealthyAfterMs = 10 * 60 * 1000;
    public const int RestBeforeRetryMs = 60 * 60 * 1000;

    /// <summary>Reconnecting has not cured a want of heap if it ends this many connections within <see cref="HealthyAfterMs"/>.</summary>
    public const int MostShortages = 3;

    private const int ReminderMs = 30 * 1000;
    private const int LongestSleepMs = 1000;

    private readonly RestartRecord restarts = new(board);
    private readonly BackgroundLink link = new(board);
    private Controller? controller;
    private NetworkKeeper? network;
    private long healthyAtMs;
    private int watchesSinceStep;

    /// <summary>Why the application has halted.</summary>
    private string fault = "";
    private long retryAtMs = long.MaxValue;

    public void Run()
    {
        Start();

        // No hardware watchdog covers managed code.
        board.RunInBackground(WatchForEver);
        while (true)
        {
            Thread.Sleep(Step());
        }
    }

    public void Start()
    {
        board.Log("Basepoint is starting after: " + restarts.LastReason);
        var host = new BoardHost(board, link, restarts.LastReason);
        var startup = new Startup(board, link, host);
        controller = startup.TryStart();
        fault = startup.Fault;
        healthyAtMs = board.MonotonicMs + HealthyAfterMs;
        if (controller != null)
        {
            host.Network = network = new NetworkKeeper(board, link, startup.Config!);
            link.UsesTls = startup.Config!.Broker.UsesTls;
            board.Log("Loaded " + controller.Fleet.UnitCount.ToString() + " units; " + HeapNeeds.Text(board.FreeHeapBytes) + " of heap is free.");
        }
    }

    /// <returns>How many milliseconds to sleep before the next step.</returns>
    public int Step()
    {
        watchesSinceStep = 0;
        try
        {
            return controller == null ? Remind() : Serve(controller);
        }
        catch (OutOfMemoryException)
        {
            LetGo();
            GiveUp(ErrorText.OutOfMemory);
        }
        catch (Exception error)
        {
            LetGo();
            GiveUp("error: " + ErrorText.Of(error));
        }

        return LongestSleepMs;
    }

    /// <summary>The watchdog. It counts its own turns and not the time, because a DNS look-up stops every thread.</summary>
    public void Watch()
    {
        if (++watchesSinceStep % StuckAfterWatches == 0)
        {
            GiveUp("stuck loop");
        }

        if (board.MonotonicMs >= retryAtMs)
        {
            retryAtMs = long.MaxValue;
            restarts.TrySave(fault);
            board.Restart();
        }
    }

    private int Serve(Controller running)
    {
        if (!running.WantsRestart && !network!.Ensure())
        {
            running.FollowSetup();
            if (network.IsHopeless)
            {
                GiveUp("network lost");
            }

            return LongestSleepMs;
        }

        // The heap may not hold the call stacks of a loading fleet, a cycle and arriving messages all at once.
        bool holdsMessages = running.IsLoading && board.MonotonicMs + Controller.LongestSleepMs >= running.NextCycleAtMs;
        if (holdsMessages)
        {
            link.Hold(true);
        }

        int sleepMs = running.Poll();
        if (holdsMessages)
        {
            link.Hold(false);
        }

        if (running.IsStopped)
        {
            restarts.SaveCommanded();
            board.Log("Restarting: command");
            board.Restart();
        }
        else if (link.Shortages >= MostShortages)
        {
            LetGo();
            GiveUp(ErrorText.OutOfMemory);
        }
        else if (board.MonotonicMs >= healthyAtMs)
        {
            healthyAtMs = board.MonotonicMs + HealthyAfterMs;
            restarts.InARow = link.Shortages = 0;
        }

        return sleepMs < LongestSleepMs ? sleepMs : LongestSleepMs;
    }

    private int Remind()
    {
        LetGo();
        board.Log("HALTED: " + fault);
        return ReminderMs;
    }

    /// <summary>Frees the heap, and makes the broker send the will. The watchdog must not call it: a stuck loop may hold the client's locks.</summary>
    private void LetGo()
    {
        controller = null;
        link.Close(false);
    }

    private void GiveUp(string reason)
    {
        controller = null;
        fault = reason;

        // A restart that flash cannot count could repeat for ever.
        if (restarts.InARow < MostRestartsInARow && restarts.TrySave(reason))
        {
            board.Log("Restarting: " + reason);
            board.Restart();
        }
        else if (retryAtMs == long.MaxValue)
        {
            retryAtMs = board.MonotonicMs + RestBeforeRetryMs;
            board.Log("Restarting has not cured this, so the next try is in an hour: " + reason);
        }
    }

    private void WatchForEver()
    {
        while (true)
        {
            try
            {
                Thread.Sleep(WatchPeriodMs);
                Watch();
            }
            catch (OutOfMemoryException)
            {
                // The loop meets the same shortage and acts on it. The watchdog must outlive that.
            }
        }
    }
}
