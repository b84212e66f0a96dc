using System;
using Basepoint.Model;

namespace Basepoint.Runtime;

/// <summary>The running controller. A host calls <see cref="Poll"/> in a loop, from one thread.</summary>
internal sealed class Controller
{
    /// <summary>Takes the file's settings and fleet, then what the store holds. It touches the link only in <see cref="Poll"/>.</summary>
    public Controller(PlantConfig config, Fleet fleet, IClock clock, IMessageLink link, IStore store, Host host)
    {
        Fleet = fleet;
    }

    /// <summary>The fleet in force.</summary>
    public Fleet Fleet { get; private set; }

    /// <summary>When the next cycle is due, on the monotonic clock. A simulated clock may go straight there.</summary>
    public long NextCycleAtMs { get; private set; }

    /// <summary>The number of the last cycle decided, from 1.</summary>
    public long CycleNumber { get; private set; }

    /// <summary>True once the link is open and subscribed.</summary>
    public bool IsConnected { get; private set; }

    /// <summary>True while this controller is the one that publishes.</summary>
    public bool IsInCommand { get; private set; }

    /// <summary>True until the last state has come back from the broker. A simulated clock should wait for that.</summary>
    public bool AwaitsEcho { get; private set; }

    /// <summary>How many demand and telemetry messages have arrived, good or bad. Any thread may read it.</summary>
    public int InputCount { get; private set; }

    /// <summary>Does whatever is due: connecting, commands, one cycle.</summary>
    /// <returns>How many milliseconds the host may sleep before it calls again. Calling earlier does no harm.</returns>
    public int Poll() => throw new NotImplementedException();

    /// <summary>Begins a clean stop: says offline. Go on polling until <see cref="IsStopped"/>, at most two seconds.</summary>
    public void Stop() => throw new NotImplementedException();

    public bool IsStopped { get; private set; }
}
