using System;
using Basepoint.Control;
using Basepoint.Formats;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>Which message goes where, at which QoS, and whether the broker keeps it.</summary>
internal static class Publisher
{
    public static void Setpoints(Connection connection, Station station, long cycle)
    {
        Outcome outcome = station.Cycle.Outcome;
        CycleMessages messages = station.Messages;
        JsonWriter json = messages.Json;
        string[] topics = station.Topics.Setpoint;
        messages.BeginSetpoints(cycle, station.Cycle.Settings.SetpointLifeS);
        for (int unit = 0; unit < topics.Length; unit++)
        {
            if (outcome.IsSent(unit))
            {
                messages.WriteSetpoint(outcome.SetpointMw[unit], outcome.TargetMw[unit]);
                connection.Publish(topics[unit], json.Bytes, json.Length, atLeastOnce: false, retain: false);
            }
        }
    }

    public static void State(Connection connection, Station station, Health health)
    {
        station.Messages.WriteState(station.Cycle.Outcome, station.Cycle.Settings, health);
        connection.Publish(station.Topics.State, station.Messages.Json, atLeastOnce: false, retain: true);
    }

    public static void Standby(Connection connection, Station station, long bootId)
    {
        station.Messages.WriteStandby(bootId);
        connection.Publish(station.Topics.Standby, station.Messages.Json, atLeastOnce: false, retain: false);
    }

    /// <summary>Writes the case anew each time, because the device has no room to keep its text.</summary>
    public static void Fleet(Connection connection, Station station, Host host)
    {
        try
        {
            var json = new JsonWriter(Archive.CaseBytes(station.Fleet));
            CaseWriter.Write(station.Fleet, json);
            connection.Publish(station.Topics.Fleet, json, atLeastOnce: false, retain: true);
        }
        catch (OutOfMemoryException)
        {
            host.Note("There is not enough memory to publish the fleet");
        }
    }

    public static void Settings(Connection connection, Station station)
    {
        var json = new JsonWriter(512);
        SettingsWriter.Write(json, station.Fleet, station.Cycle.Settings);
        connection.Publish(station.Topics.Settings, json, atLeastOnce: false, retain: true);
    }

    public static void Ack(Connection connection, Station station, Command command, string? reason)
    {
        var json = new JsonWriter(128);
        command.WriteAck(json, reason);
        connection.Publish(station.Topics.Ack, json, atLeastOnce: true, retain: false);
    }

    public static void Presence(Connection connection, Station station, string word)
    {
        byte[] payload = Utf8.Encode(word);
        connection.Publish(station.Topics.Connection, payload, payload.Length, atLeastOnce: true, retain: true);
    }
}
