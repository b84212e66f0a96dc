using System;
using Basepoint.Formats;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>Takes a command from the router to the processor, and tells the plant and the log what came of it.</summary>
internal sealed class CommandRunner(CommandProcessor processor, MessageRouter router, Connection connection, Publisher publisher, RemoteSetup? remote, Host host)
{
    /// <summary>A board reads this much in a fifth of a second. Anything longer is read beside the cycles.</summary>
    private const int ShortBytes = 256;

    /// <param name="entry">The command as it came.</param>
    /// <param name="isInCommand">False for a standby, which follows the command so that it can take over, but says nothing.</param>
    /// <returns>What is left to <see cref="Finish"/>, or null.</returns>
    public CommandJob? Run(CommandQueue.Entry entry, bool isInCommand)
    {
        if (entry.Excess != null)
        {
            Answer(new Command(entry.Payload), entry.Excess, null, isInCommand);
            return null;
        }

        // A board that is short of heap reads only the id, and not beside a cycle, whose messages need that heap.
        string? veto = entry.Payload.Length > ShortBytes ? MakeRoom(entry.Payload.Length) : null;
        if (veto != null && new Command(entry.Payload) is { FleetLength: > 0 } fleet)
        {
            Answer(fleet, fleet.Fault ?? (processor.IsRepeat(fleet, isInCommand, out string? reason) ? reason : veto), null, isInCommand);
            return null;
        }

        var job = new CommandJob(processor, entry.Payload, isInCommand);
        if (entry.Payload.Length <= ShortBytes || veto != null || !host.TryRunInBackground(job.Run))
        {
            job.Run();
        }

        return Finish(job, isInCommand, hasWholeCycle: false) ? null : job;
    }

    /// <param name="job">What <see cref="Run"/> left.</param>
    /// <param name="isInCommand">The role now, which may have changed since.</param>
    /// <param name="hasWholeCycle">True just after a cycle, when there is time to build a plant.</param>
    /// <returns>False if it must be called again.</returns>
    public bool Finish(CommandJob job, bool isInCommand, bool hasWholeCycle)
    {
        if (!job.IsDone || (job.Next != null && job.Plant == null && !hasWholeCycle))
        {
            return false;
        }

        if (job.Next != null)
        {
            bool lacksText = job.Plant == null;
            ChangeFleet(job);
            if (lacksText && job.Reason == null && !WriteFleet(job))
            {
                return false;
            }
        }

        // A fleet that is stored is in force at once, but its answer waits for the broker.
        if (!connection.IsUp)
        {
            return false;
        }

        Command command = job.Command ?? new Command(new byte[0]);
        if (isInCommand && (job.Settings != null || !job.Stores))
        {
            // The store may hold a fleet that did not fit after all, or this controller may have taken over meanwhile.
            processor.SaveBacklog();
        }

        if (job.Reason == null && command.IsRemote)
        {
            RunRemote(command, isInCommand);
        }
        else if (job.Reason == null && command.FleetLength == 0)
        {
            RunSet(command, isInCommand);
        }
        else
        {
            Answer(command, job.Reason, job, isInCommand);
        }

        return true;
    }

    /// <summary>Answers a setup or restart command, which changes neither the fleet nor the settings.</summary>
    public void Conclude(Command command, string? reason)
    {
        Report(command, reason);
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

    /// <returns>Why there is no room to read a fleet of that size beside the cycles, even with the solver's; or null.</returns>
    private string? MakeRoom(int textBytes)
    {
        LoadedPlant plant = processor.Plant;
        if (!host.HasRoomBeside(plant.Fleet))
        {
            plant.Cycle.SuspendSearch();
        }

        return host.RefuseText(textBytes, plant.Fleet);
    }

    /// <returns>True if the text is done already.</returns>
    private bool WriteFleet(CommandJob job)
    {
        processor.Plant.Cycle.SuspendSearch();
        return job.WriteFleet(host);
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

    private void RunSet(Command command, bool isInCommand)
    {
        LoadedPlant before = processor.Plant;
        double staleAfterS = before.Cycle.Settings.StaleAfterS;
        string? reason;
        try
        {
            reason = processor.Obey(command, isInCommand);
        }
        catch (Exception failure) when (failure is OutOfMemoryException or ConfigException)
        {
            reason = CommandProcessor.Refusal(failure);
        }

        LoadedPlant plant = processor.Plant;
        if (plant != before)
        {
            lock (router.Gate)
            {
                plant.Inherit(before.Leave());
                router.Serve(plant);
            }
        }

        if (reason == null)
        {
            plant.Site?.Obey(command.Changes);
        }

        Answer(command, reason, null, isInCommand);
        if (plant != before || (staleAfterS != 0 && plant.Cycle.Settings.StaleAfterS == 0))
        {
            connection.SubscribeToMeters();
        }
    }

    /// <summary>The old meters go on listening meanwhile, and the new plant inherits what they hear.</summary>
    private void ChangeFleet(CommandJob job)
    {
        Handover handover;
        lock (router.Gate)
        {
            handover = processor.Plant.Leave();
            router.Plant = null;
        }

        job.Reason = processor.Adopt(job);
        job.Next = null;
        lock (router.Gate)
        {
            processor.Plant.Inherit(handover);
            router.Serve(processor.Plant);
        }

        connection.SubscribeToMeters();
    }

    /// <summary>The acknowledgement goes last, so that whoever has it finds the retained topics up to date.</summary>
    private void Answer(Command command, string? reason, CommandJob? fleetJob, bool isInCommand)
    {
        Report(command, reason);
        if (!isInCommand)
        {
            return;
        }

        if (reason == null && fleetJob?.Settings != null)
        {
            publisher.Fleet(fleetJob.FleetText);
        }

        if (reason == null)
        {
            publisher.Settings(processor.Plant.Fleet, processor.Plant.Cycle.Settings);
        }

        publisher.Ack(command, reason);
    }

    private void Report(Command command, string? reason)
    {
        if (reason != null)
        {
            lock (router.Gate)
            {
                processor.Plant.Cycle.Inbox.Refuse();
            }
        }

        host.Note(Describe(command, reason));
    }
}
