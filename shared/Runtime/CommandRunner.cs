using System;
using Basepoint.Formats;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>Takes a command from the mailroom to the desk, and tells the plant and the log what came of it.</summary>
internal sealed class CommandRunner(CommandDesk desk, Mailroom mailroom, Connection connection, Host host)
{
    /// <param name="entry">The command as it came.</param>
    /// <param name="isInCommand">False for a standby, which follows the command so that it can take over, but says nothing.</param>
    public void Run(CommandQueue.Entry entry, bool isInCommand)
    {
        Station before = desk.Station;
        double staleAfterS = before.Cycle.Settings.StaleAfterS;
        var command = new Command(entry.Payload);
        string? reason = entry.IsTooLarge ? "the command is larger than the limit of " + mailroom.Commands.MaxBytes.ToString() + " bytes" : Obey(command, isInCommand);
        Station station = desk.Station;
        HandOver(before, station, reason != null);
        host.Note(Describe(command, reason));
        if (isInCommand)
        {
            Answer(command, reason, station != before);
        }

        if (station != before || (staleAfterS != 0 && station.Cycle.Settings.StaleAfterS == 0))
        {
            connection.SubscribeToMeters();
        }
    }

    private static string Describe(Command command, string? reason)
    {
        string line = "Command" + (command.Id == null ? "" : " " + Spelling.Quote(command.Id)) + (command.By == null ? "" : " by " + Spelling.Quote(command.By));
        if (reason != null)
        {
            return line + " refused: " + reason;
        }

        line += command.FleetLength > 0 ? " accepted: a new fleet" : " accepted";
        for (Assignment? change = command.Changes.First; change != null && line.Length < 400; change = change.Next)
        {
            line += (change == command.Changes.First ? ": " : ", ") + change.Key + " = " + (change.Value ?? "the default");
        }

        return line;
    }

    private string? Obey(Command command, bool stores)
    {
        try
        {
            return desk.Obey(command, stores);
        }
        catch (OutOfMemoryException)
        {
            return "it does not fit in the memory that is free";
        }
    }

    private void HandOver(Station before, Station station, bool isRefused)
    {
        lock (mailroom.Gate)
        {
            if (station != before)
            {
                station.Inherit(before);
                mailroom.Station = station;
            }

            if (isRefused)
            {
                station.Cycle.Inbox.Refuse();
            }
        }
    }

    /// <summary>The acknowledgement goes last, so that whoever has it finds the retained topics up to date.</summary>
    private void Answer(Command command, string? reason, bool isNewFleet)
    {
        if (isNewFleet)
        {
            Publisher.Fleet(connection, desk.Station, host);
        }

        if (reason == null)
        {
            Publisher.Settings(connection, desk.Station);
        }

        Publisher.Ack(connection, desk.Station, command, reason);
    }
}
