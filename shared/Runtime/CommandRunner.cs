using System;
using Basepoint.Formats;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>Takes a command from the router to the processor, and tells the plant and the log what came of it.</summary>
internal sealed class CommandRunner(CommandProcessor processor, MessageRouter router, Connection connection, Publisher publisher, RemoteSetup? remote, Host host)
{
    /// <param name="entry">The command as it came.</param>
    /// <param name="isInCommand">False for a standby, which follows the command so that it can take over, but says nothing.</param>
    public void Run(CommandQueue.Entry entry, bool isInCommand)
    {
        LoadedPlant before = processor.Plant;
        double staleAfterS = before.Cycle.Settings.StaleAfterS;
        var command = new Command(entry.Payload);
        if (command.IsRemote && !entry.IsTooLarge)
        {
            RunRemote(command, isInCommand);
            return;
        }

        string? reason = entry.IsTooLarge ? "the command is larger than the limit of " + router.Commands.MaxBytes.ToString() + " bytes" : Obey(command, isInCommand);
        LoadedPlant plant = processor.Plant;
        HandOver(before, plant, reason != null);
        if (reason == null)
        {
            plant.Site?.Obey(command.Changes);
        }

        host.Note(Describe(command, reason));
        if (isInCommand)
        {
            Answer(command, reason, plant != before);
        }

        if (plant != before || (staleAfterS != 0 && plant.Cycle.Settings.StaleAfterS == 0))
        {
            connection.SubscribeToMeters();
        }
    }

    /// <summary>Answers a setup or restart command, which changes neither the fleet nor the settings.</summary>
    public void Conclude(Command command, string? reason)
    {
        HandOver(processor.Plant, processor.Plant, reason != null);
        host.Note(Describe(command, reason));
        publisher.Ack(command, reason);
    }

    private static string Describe(Command command, string? reason)
    {
        string line = "Command" + (command.Id == null ? "" : " " + Spelling.Quote(command.Id)) + (command.By == null ? "" : " by " + Spelling.Quote(command.By));
        if (reason != null)
        {
            return line + " refused: " + reason;
        }

        line += command.FleetLength > 0 ? " accepted: a new fleet" : command.IsRestart ? " accepted: a restart" : command.IsRemote ? " accepted: new keys" : " accepted";
        for (Assignment? change = command.Changes.First; change != null && line.Length < 400; change = change.Next)
        {
            line += (change == command.Changes.First ? ": " : ", ") + change.Key + " = " + (change.Value ?? "the default");
        }

        return line;
    }

    private void RunRemote(Command command, bool isInCommand)
    {
        if (!isInCommand)
        {
            if (command.Fault == null)
            {
                remote?.Overhear(command);
            }

            return;
        }

        string? reason = remote != null ? command.Fault ?? remote.Take(command, router.Clock.MonotonicMs)
            : host.TakesRemoteSetup ? "setup and restart need remoteSetup = true in nf.config"
            : "setup and restart need remoteSetup = true in nf.config, and a board or `basepoint serve`";
        if (remote?.Unanswered == null)
        {
            Conclude(command, reason);
        }
    }

    private string? Obey(Command command, bool stores)
    {
        try
        {
            return processor.Obey(command, stores);
        }
        catch (ConfigException misfit)
        {
            return "the fleet does not suit " + misfit.Message;
        }
        catch (OutOfMemoryException)
        {
            return "it does not fit in the memory that is free";
        }
    }

    private void HandOver(LoadedPlant before, LoadedPlant plant, bool isRefused)
    {
        lock (router.Gate)
        {
            if (plant != before)
            {
                plant.Inherit(before);
                router.Plant = plant;
            }

            if (isRefused)
            {
                plant.Cycle.Inbox.Refuse();
            }
        }
    }

    /// <summary>The acknowledgement goes last, so that whoever has it finds the retained topics up to date.</summary>
    private void Answer(Command command, string? reason, bool isNewFleet)
    {
        if (isNewFleet)
        {
            publisher.Fleet(processor.Plant.Fleet);
        }

        if (reason == null)
        {
            publisher.Settings(processor.Plant.Fleet, processor.Plant.Cycle.Settings);
        }

        publisher.Ack(command, reason);
    }
}
