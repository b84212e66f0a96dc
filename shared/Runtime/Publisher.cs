using System;
using Basepoint.Control;
using Basepoint.Formats;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>Which message goes where, at which QoS, and whether the broker keeps it.</summary>
internal static class Publisher
{
    /// <summary>The setpoints, then the state.</summary>
    public static void Cycle(Connection connection, Station station, Health health)
    {
        Outcome outcome = station.Cycle.Outcome;
        StateMessage state = station.State;
        SetpointMessage setpoint = station.Setpoint;
        JsonWriter json = setpoint.Json;
        string[] topics = station.Topics.Setpoint;
        state.Write(outcome, station.Cycle.Settings, health);
        setpoint.Begin(health.Cycle, station.Cycle.Settings.SetpointLifeS);
        for (int unit = 0; unit < topics.Length; unit++)
        {
            if (outcome.IsSent(unit))
            {
                setpoint.Write(state, unit, outcome.SetpointMw[unit]);
                connection.Publish(topics[unit], json.Bytes, json.Length, atLeastOnce: false, retain: false);
            }
        }

        connection.Publish(station.Topics.State, state.Json, atLeastOnce: false, retain: true);
    }

    /// <summary>A standby writes no state, so it borrows that buffer.</summary>
    public static void Standby(Connection connection, Station station, long bootId)
    {
        JsonWriter json = station.State.Json;
        json.Clear();
        json.Integer(bootId);
        connection.Publish(station.Topics.Standby, json, atLeastOnce: false, retain: false);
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
