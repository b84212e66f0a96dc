using System;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>All that commands have changed. A command works on a copy, which replaces this only once it is stored.</summary>
internal sealed class CommandedState(Fleet fleet)
{
    public const int RememberedCommands = 16;

    /// <summary>The fleet in force.</summary>
    public Fleet Fleet = fleet;

    /// <summary>Identifies the file's fleet when a command replaced it; null while the file's fleet is in force.</summary>
    public string? ReplacedFleet;

    /// <summary>The record that holds a commanded fleet; null while it is not stored.</summary>
    public string? FleetRecord;

    /// <summary>The checksums of the last commands, oldest first: of its id, then of its payload.</summary>
    public long[] Commands = new long[0];

    public Assignments Overrides { get; } = new();

    public CommandedState Copy()
    {
        var copy = new CommandedState(Fleet) { ReplacedFleet = ReplacedFleet, FleetRecord = FleetRecord, Commands = Commands };
        copy.Overrides.SetAll(Overrides);
        return copy;
    }

    /// <summary>Where a command's id is in <see cref="Commands"/>, or -1.</summary>
    public int Recall(long idChecksum)
    {
        for (int at = 0; at < Commands.Length; at += 2)
        {
            if (Commands[at] == idChecksum)
            {
                return at;
            }
        }

        return -1;
    }

    public void Remember(long idChecksum, long payloadChecksum)
    {
        int kept = Commands.Length < 2 * RememberedCommands ? Commands.Length : Commands.Length - 2;
        long[] commands = new long[kept + 2];
        Array.Copy(Commands, Commands.Length - kept, commands, 0, kept);
        commands[kept] = idChecksum;
        commands[kept + 1] = payloadChecksum;
        Commands = commands;
    }

    /// <summary>Forgets what was set for units that the fleet does not have, so that it cannot come back with a unit of the same name.</summary>
    public void ForgetMissingUnits()
    {
        for (Assignment? entry = Overrides.First; entry != null; entry = entry.Next)
        {
            if (SettingsReader.UnknownUnit(Fleet, entry.Key) != null)
            {
                Overrides.Remove(entry.Key);
            }
        }
    }

    /// <summary>Reads the file's settings with these overrides on top. The reader has the settings, or the fault.</summary>
    public SettingsReader Settle(Assignments fileSettings)
    {
        var merged = new Assignments();
        merged.SetAll(fileSettings);
        merged.SetAll(Overrides);
        var reader = new SettingsReader(Fleet);
        reader.Read(merged);
        return reader;
    }
}
