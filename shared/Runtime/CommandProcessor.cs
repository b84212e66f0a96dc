using System;
using Basepoint.Control.Inputs;
using Basepoint.Devices.Mqtt;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>Holds the fleet and settings in force, and changes them between cycles: checked whole, stored, and only then acknowledged.</summary>
internal sealed class CommandProcessor
{
    private const string NoRoom = "it does not fit in the memory that is free";

    private readonly PlantConfig config;
    private readonly IStore store;
    private readonly Host host;
    private readonly IMessageOutlet outlet;
    private CommandedState commanded;
    private bool isUnsaved;

    /// <summary>Starts from the file and the store.</summary>
    /// <exception cref="ConfigException">A setting of the file is wrong, or the store cannot be used.</exception>
    public CommandProcessor(PlantConfig config, Fleet fileFleet, IStore store, Host host, IMessageOutlet outlet)
    {
        this.config = config;
        this.host = host;
        this.outlet = outlet;
        this.store = store;
        commanded = Archive.Load(fileFleet, out isUnsaved);
        commanded.ForgetMissingUnits();
        CheckUnitsOfFile(config.Settings);
        CheckUnitsOfFile(config.Meters);
        ControlSettings settings = SettleAtStart();
        Plant = Lack(settings) is string lack ? throw ConfigException.At(config.FileName, 0, lack) : Build(commanded.Fleet, settings);
    }

    public LoadedPlant Plant { get; private set; }

    private Archive Archive => new(store, config, host);

    public static string Refusal(Exception failure) =>
        failure is OutOfMemoryException ? NoRoom : (failure is ConfigException ? "the fleet does not suit " : "it could not be loaded: ") + failure.Message;

    /// <summary>Stores what the file has overruled, and what was heard while standing by. A standby writes nothing, since it may share the store.</summary>
    public void SaveBacklog()
    {
        string? fault = isUnsaved ? Save(commanded) : null;
        if (fault != null)
        {
            host.Note("The settings in force are not kept for a restart: " + fault);
        }
    }

    /// <param name="command">What was received, other than a fleet.</param>
    /// <param name="stores">False for a standby, which only keeps up.</param>
    /// <returns>Why the command is refused, and has changed nothing; null if it is in force.</returns>
    public string? Obey(Command command, bool stores)
    {
        if (command.Fault != null)
        {
            return command.Fault;
        }

        if (IsRepeat(command, stores, out string? reason))
        {
            return reason;
        }

        CommandedState next = After(command);
        return TakeChanges(command.Changes, next) ?? Enact(next, stores);
    }

    /// <summary>Whether the id has been accepted before. The reason then says why the repeat is refused, or is null.</summary>
    public bool IsRepeat(Command command, bool stores, out string? reason)
    {
        int earlier = commanded.Recall(Checksum.Of(command.Id!));
        reason = earlier < 0 ? null
            : commanded.Commands[earlier + 1] != Checksum.Of(command.Payload, 0, command.Payload.Length) ? "this id belongs to an earlier command with another payload"
            : stores && isUnsaved ? Save(commanded)
            : null;
        return earlier >= 0;
    }

    /// <summary>Accepts the id of a command that changes neither the fleet nor the settings.</summary>
    /// <returns>Why that failed, or null.</returns>
    public string? Remember(Command command, bool stores) => Commit(After(command), stores);

    /// <summary>Checks, builds and stores a command's fleet, on any thread. <see cref="Adopt"/> then puts it in force.</summary>
    /// <returns>Why the command is refused, or null.</returns>
    public string? LoadFleet(Command command, CommandJob job)
    {
        string? reason = command.Fault;
        if (reason != null || IsRepeat(command, job.Stores, out reason))
        {
            return reason;
        }

        CommandedState next = After(command);
        if (ReadFleet(command, next, out JsonWriter? record) is string fault)
        {
            return fault;
        }

        SettingsReader reader = next.Settle(config.Settings);
        if ((reader.Fault ?? Lack(reader.Settings)) is string misfit)
        {
            return misfit;
        }

        job.Settings = reader.Settings;
        job.Plant = host.HasRoomBeside(next.Fleet) ? Build(next.Fleet, reader.Settings) : null;
        reason = job.Stores ? Save(next, record) : null;
        record = null;
        job.Next = reason == null ? next : null;
        job.FleetText = reason == null && job.Plant != null ? Publisher.TextOf(next.Fleet) : null;
        return reason;
    }

    /// <summary>
    /// Puts a loaded fleet in force, once the caller holds no reference to <see cref="Plant"/>. One that could not be built
    /// beside the old is built in its place, and if it does not fit there, the old is built and stored again.
    /// </summary>
    /// <returns>Why the command is refused after all, or null.</returns>
    public string? Adopt(CommandJob job)
    {
        ControlSettings before = Plant.Cycle.Settings;
        Plant = null!;
        string? fault = null;
        LoadedPlant? plant = job.Plant ?? TryBuild(job.Next!.Fleet, job.Settings!, out fault);
        if (plant != null)
        {
            Plant = plant;
            commanded = job.Next!;
            isUnsaved = !job.Stores;
            return null;
        }

        job.Next = null;
        isUnsaved = true;
        Plant = Build(commanded.Fleet, before);
        return fault;
    }

    private static string? TakeChanges(Assignments changes, CommandedState next)
    {
        string? fault = null;
        for (Assignment? change = changes.First; change != null && fault == null; change = change.Next)
        {
            fault = SettingsReader.UnknownUnit(next.Fleet, change.Key);
        }

        next.Overrides.SetAll(changes);
        return fault;
    }

    private CommandedState After(Command command)
    {
        CommandedState next = commanded.Copy();
        next.Remember(Checksum.Of(command.Id!), Checksum.Of(command.Payload, 0, command.Payload.Length));
        return next;
    }

    private string? ReadFleet(Command command, CommandedState next, out JsonWriter? record)
    {
        record = null;
        try
        {
            string? veto = host.RefuseCase(CaseCensus.Take(command.Payload, command.FleetStart, command.FleetLength), command.FleetLength, commanded.Fleet);
            if (veto != null)
            {
                return veto;
            }

            // In this order a board never holds more than one text beside the new fleet.
            next.ReplacedFleet ??= Archive.Fingerprint(commanded.Fleet);
            record = Records.Begin(command.FleetLength);
            record.Raw(command.Payload, command.FleetStart, command.FleetLength);
            command.ForgetPayload();
            next.Fleet = CaseReader.Read(record.Bytes, Records.HeaderBytes, command.FleetLength);
            next.FleetRecord = null;
            next.ForgetMissingUnits();
            return null;
        }
        catch (CaseFormatException failure)
        {
            return "fleet: " + failure.Message;
        }
    }

    private string? Lack(ControlSettings settings) => settings.Site == null || host.RunsSites ? null
        : "batteries, renewables, a grid, commanded starts and reserve rules need an image that is built with -p:Hybrid=true, and a board with PSRAM";

    private LoadedPlant Build(Fleet fleet, ControlSettings settings) => new(config, fleet, settings, store, host, outlet);

    private LoadedPlant? TryBuild(Fleet fleet, ControlSettings settings, out string? fault)
    {
        try
        {
            LoadedPlant plant = Build(fleet, settings);
            fault = host.HasHeadroomFor(fleet, commanded.Fleet) ? null : NoRoom;
            return fault == null ? plant : null;
        }
        catch (Exception failure)
        {
            fault = Refusal(failure);
            return null;
        }
    }

    /// <summary>Allocates before it stores: what does not fit must not be found again at the next start.</summary>
    private string? Enact(CommandedState next, bool stores)
    {
        SettingsReader reader = next.Settle(config.Settings);
        if ((reader.Fault ?? Lack(reader.Settings)) is string misfit)
        {
            return misfit;
        }

        if (!Plant.Cycle.Suits(reader.Settings))
        {
            LoadedPlant plant = Build(next.Fleet, reader.Settings);
            string? fault = Commit(next, stores);
            Plant = fault == null ? plant : Plant;
            return fault;
        }

        ControlSettings before = Plant.Cycle.Settings;
        try
        {
            Plant.Cycle.Apply(reader.Settings);
            return Commit(next, stores);
        }
        finally
        {
            if (commanded != next)
            {
                Plant.Cycle.Apply(before);
            }
        }
    }

    private string? Commit(CommandedState next, bool stores)
    {
        string? fault = stores ? Save(next) : null;
        if (fault == null)
        {
            commanded = next;
            isUnsaved = !stores;
        }

        return fault;
    }

    private string? Save(CommandedState what, JsonWriter? fleetText = null)
    {
        try
        {
            Archive.Save(what, fleetText);
            isUnsaved = false;
            return null;
        }
        catch (Exception failure)
        {
            return failure is OutOfMemoryException ? NoRoom : "the store cannot be written: " + failure.Message;
        }
    }

    private ControlSettings SettleAtStart()
    {
        while (true)
        {
            SettingsReader reader = commanded.Settle(config.Settings);
            if (reader.Fault == null)
            {
                return reader.Settings;
            }

            Assignment? culprit = reader.Culprit;
            if (culprit == null || culprit.Line > 0)
            {
                throw ConfigException.At(config.FileName, culprit == null ? 0 : culprit.Line, reader.Fault);
            }

            host.Note("The stored " + culprit.Key + " no longer suits, and is dropped: " + reader.Fault);
            commanded.Overrides.Remove(culprit.Key);
            isUnsaved = true;
        }
    }

    /// <summary>A command may have removed a unit that the file still names, and that must not stop the plant at its next start.</summary>
    private void CheckUnitsOfFile(Assignments keys)
    {
        for (Assignment? entry = keys.First; entry != null; entry = entry.Next)
        {
            string? fault = keys == config.Settings ? SettingsReader.UnknownUnit(commanded.Fleet, entry.Key) : MeterKeys.Misfit(commanded.Fleet, entry.Key);
            if (fault != null && commanded.ReplacedFleet == null)
            {
                throw ConfigException.At(config.FileName, entry.Line, fault);
            }

            if (fault != null)
            {
                host.Note(entry.Key + " in " + config.FileName + " has no effect: " + fault);
            }
        }
    }
}
