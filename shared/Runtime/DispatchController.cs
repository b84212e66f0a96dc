using System;
using System.Threading;
using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Runtime;

/// <summary>
/// The whole controller, on a clock, an MQTT client and a store that you supply. It takes meters and commands, and publishes
/// setpoints and state, on the documented topics. Call its members from one thread.
/// </summary>
public sealed class DispatchController
{
    private readonly Controller controller;
    private readonly LibraryHost host;

    /// <summary>Reads the configuration, and then what the store holds. It touches the link only in <see cref="Poll"/>.</summary>
    /// <param name="config">The text of an nf.config. Its fleet key only labels the fleet, and its broker keys only the log: the link decides where to connect.</param>
    /// <param name="fleet">The units, until a command replaces them.</param>
    /// <param name="clock">The time.</param>
    /// <param name="link">The connection to the broker.</param>
    /// <param name="store">Keeps what commands change.</param>
    /// <param name="log">Takes one line for each change, such as a lost link or a command. It must not block.</param>
    /// <exception cref="ConfigException">The configuration is faulty or does not suit the fleet, or the store cannot be used.</exception>
    public DispatchController(string config, Fleet fleet, IClock clock, IMessageLink link, IStore store, LogHandler log) =>
        controller = new Controller(PlantConfig.Read(Utf8.Encode(config), "nf.config"), fleet, clock, link, store, host = new LibraryHost(log));

    /// <summary>
    /// Starts a thread for a commanded fleet, so that a large one delays no cycle; null to load it within <see cref="Poll"/>.
    /// That thread then calls the store, though never at the same time as <see cref="Poll"/>, and may call the log.
    /// </summary>
    public ThreadStarter? StartThread
    {
        get => host.StartThread;
        set => host.StartThread = value;
    }

    /// <summary>True while this controller is the one that publishes setpoints.</summary>
    public bool IsInCommand => controller.IsInCommand;

    /// <summary>The number of the last cycle that it decided, from 1.</summary>
    public long CycleNumber => controller.CycleNumber;

    /// <summary>True once a <see cref="Stop"/> is complete.</summary>
    public bool IsStopped => controller.IsStopped;

    /// <summary>Does whatever is due: connecting, a command, a cycle.</summary>
    /// <returns>How many milliseconds you may sleep before you call again. Calling earlier does no harm.</returns>
    public int Poll() => controller.Poll();

    /// <summary>Begins a clean stop, which says offline. Go on polling until <see cref="IsStopped"/>, for at most two seconds.</summary>
    public void Stop() => controller.Stop();

    private sealed class LibraryHost(LogHandler log) : Host
    {
        public override int Entropy { get; } = new Random().Next();

        public override int SliceInstructions => DesktopSliceInstructions;

        public ThreadStarter? StartThread { get; set; }

        public override void Log(string line) => log(line);

        public override bool TryRunInBackground(ThreadStart work)
        {
            StartThread?.Invoke(work);
            return StartThread != null;
        }
    }
}

/// <summary>Takes one line of the controller's log. It holds no password or control character.</summary>
public delegate void LogHandler(string line);

/// <summary>Has the work done on another thread, and returns at once.</summary>
public delegate void ThreadStarter(ThreadStart work);
