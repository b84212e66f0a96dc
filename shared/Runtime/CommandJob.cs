using System;
using Basepoint.Control.Inputs;
using Basepoint.Formats;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>
/// The slow part of a command, done beside the cycles: reading it and, for a fleet, checking, building and storing that.
/// It changes nothing that a cycle reads. Later commands wait, so the loop touches it only once it <see cref="IsDone"/>.
/// </summary>
internal sealed class CommandJob(CommandProcessor processor, byte[] payload, bool stores)
{
    private readonly object gate = new();
    private byte[]? payload = payload;
    private bool isDone;

    /// <summary>False for a standby, which only keeps up.</summary>
    public bool Stores => stores;

    /// <summary>Null if not even that could be read.</summary>
    public Command? Command { get; private set; }

    /// <summary>Why the command is refused, or null.</summary>
    public string? Reason { get; set; }

    /// <summary>What is stored and not in force yet; null for any other outcome.</summary>
    public CommandedState? Next { get; set; }

    public ControlSettings? Settings { get; set; }

    /// <summary>Null if the host has no room for it beside the plant in force.</summary>
    public LoadedPlant? Plant { get; set; }

    /// <summary>The new fleet as it is published; null if there was no room for that.</summary>
    public JsonWriter? FleetText { get; set; }

    public bool IsDone
    {
        get
        {
            lock (gate)
            {
                return isDone;
            }
        }
    }

    public void Run()
    {
        try
        {
            Command = new Command(payload!);
            payload = null;
            Reason = Command.FleetLength > 0 && !Command.IsRemote ? processor.LoadFleet(Command, this) : null;
        }
        catch (Exception failure)
        {
            // An exception that escaped this thread would end the process, and the fleet in force with it.
            Next = null;
            Plant = null;
            Reason = CommandProcessor.Refusal(failure);
        }

        End();
    }

    /// <summary>Begins the <see cref="FleetText"/> of a fleet that was built in place of the old, for which there was no room before.</summary>
    /// <returns>True if it is done already.</returns>
    public bool WriteFleet(Host host)
    {
        isDone = false;
        if (!host.TryRunInBackground(WriteFleetInForce))
        {
            WriteFleetInForce();
        }

        return IsDone;
    }

    private void WriteFleetInForce()
    {
        FleetText = Publisher.TextOf(processor.Plant.Fleet);
        End();
    }

    private void End()
    {
        lock (gate)
        {
            isDone = true;
        }
    }
}
