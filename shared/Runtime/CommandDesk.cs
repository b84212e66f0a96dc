using System;
using Basepoint.Control;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>Holds the fleet and settings in force, and changes them between cycles: checked whole, stored, and only then acknowledged.</summary>
internal sealed class CommandDesk
{
    public readonly Host Host;

    private readonly PlantConfig config;
    private readonly IStore store;
    private Accepted accepted;
    private bool isUnsaved;

    /// <summary>Starts from the file and the store.</summary>
    /// <exception cref="ConfigException">A setting of the file is wrong, or the store cannot be used.</exception>
    public CommandDesk(PlantConfig config, Fleet fileFleet, IStore store, Host host)
    {
        this.config = config;
        Host = host;
        this.store = store;
        accepted = Archive.Load(fileFleet, out isUnsaved);
        accepted.ForgetMissingUnits();
        CheckUnitsOfFile(config.Settings);
        CheckUnitsOfFile(config.MeterTopics);
        Station = new Station(config, accepted.Fleet, SettleAtStart(), Host);
    }

    public Station Station { get; private set; }

    private Archive Archive => new(store, config, Host);

    /// <summary>Stores what the file has overruled, and what was heard while standing by. A standby writes nothing, since it may share the store.</summary>
    public void SaveBacklog()
    {
        string? fault = isUnsaved ? Save(accepted) : null;
        if (fault != null)
        {
            Host.Note("The settings in force are not kept for a restart: " + fault);
        }
    }

    /// <param name="command">What was received.</param>
    /// <param name="stores">False for a standby, which only keeps up.</param>
    /// <returns>Why the command is refused, and has changed nothing; null if it is in force.</returns>
    public string? Obey(Command command, bool stores)
    {
        if (command.Fault != null)
        {
            return command.Fault;
        }

        long id = Checksum.Of(command.Id!);
        long payload = Checksum.Of(command.Payload, 0, command.Payload.Length);
        int earlier = accepted.Recall(id);
        if (earlier >= 0)
        {
            return accepted.Commands[earlier + 1] != payload ? "this id belongs to an earlier command with another payload"
                : stores && isUnsaved ? Save(accepted)
                : null;
        }

        Accepted next = accepted.Copy();
        next.Remember(id, payload);
        return (command.FleetLength > 0 ? TakeFleet(command, next) : TakeChanges(command.Changes, next)) ?? Enact(next, stores);
    }

    private static string? TakeChanges(Assignments changes, Accepted next)
    {
        string? fault = null;
        for (Assignment? change = changes.First; change != null && fault == null; change = change.Next)
        {
            fault = SettingsReader.UnknownUnit(next.Fleet, change.Key);
        }

        next.Overrides.SetAll(changes);
        return fault;
    }

    private string? TakeFleet(Command command, Accepted next)
    {
        try
        {
            string? veto = Host.RefuseCase(CaseCensus.Take(command.Payload, command.FleetStart, command.FleetLength));
            if (veto != null)
            {
                return veto;
            }

            next.ReplacedFleet ??= Archive.Fingerprint(accepted.Fleet);
            next.Fleet = CaseReader.Read(command.Payload, command.FleetStart, command.FleetLength);
            next.FleetRecord = null;
            next.ForgetMissingUnits();
            return null;
        }
        catch (CaseFormatException failure)
        {
            return "fleet: " + failure.Message;
        }
    }

    /// <summary>Allocates before it stores: what does not fit must not be found again at the next start.</summary>
    private string? Enact(Accepted next, bool stores)
    {
        SettingsReader reader = next.Settle(config.Settings);
        if (reader.Fault != null)
        {
            return reader.Fault;
        }

        ControlSettings before = Station.Cycle.Settings;
        Station station = next.Fleet == accepted.Fleet ? Station : new Station(config, next.Fleet, reader.Settings, Host);
        try
        {
            if (station == Station)
            {
                station.Cycle.Apply(reader.Settings);
            }

            string? fault = stores ? Save(next) : null;
            if (fault == null)
            {
                accepted = next;
                Station = station;
                isUnsaved = !stores;
            }

            return fault;
        }
        finally
        {
            if (accepted != next && station == Station)
            {
                station.Cycle.Apply(before);
            }
        }
    }

    private string? Save(Accepted what)
    {
        try
        {
            Archive.Save(what);
            isUnsaved = false;
            return null;
        }
        catch (Exception failure)
        {
            return "the store cannot be written: " + failure.Message;
        }
    }

    private ControlSettings SettleAtStart()
    {
        while (true)
        {
            SettingsReader reader = accepted.Settle(config.Settings);
            if (reader.Fault == null)
            {
                return reader.Settings;
            }

            Assignment? culprit = reader.Culprit;
            if (culprit == null || culprit.Line > 0)
            {
                throw ConfigException.At(config.FileName, culprit == null ? 0 : culprit.Line, reader.Fault);
            }

            Host.Note("The stored " + culprit.Key + " no longer suits, and is dropped: " + reader.Fault);
            accepted.Overrides.Remove(culprit.Key);
            isUnsaved = true;
        }
    }

    /// <summary>A command may have removed a unit that the file still names, and that must not stop the plant at its next start.</summary>
    private void CheckUnitsOfFile(Assignments keys)
    {
        for (Assignment? entry = keys.First; entry != null; entry = entry.Next)
        {
            string? fault = SettingsReader.UnknownUnit(accepted.Fleet, entry.Key);
            if (fault != null && accepted.ReplacedFleet == null)
            {
                throw ConfigException.At(config.FileName, entry.Line, fault);
            }

            if (fault != null)
            {
                Host.Note(entry.Key + " in " + config.FileName + " has no effect: " + fault);
            }
        }
    }
}
