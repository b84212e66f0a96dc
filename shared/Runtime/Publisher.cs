using System;
using Basepoint.Control.Inputs;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>Which supervisory message goes where, at which QoS, and whether the broker keeps it.</summary>
internal sealed class Publisher(Connection connection, Topics topics, Host host)
{
    /// <summary>Writes the case anew each time, because the device has no room to keep its text.</summary>
    /// <returns>Null if there is no room for it now.</returns>
    public static JsonWriter? TextOf(Fleet fleet)
    {
        try
        {
            var json = new JsonWriter(Archive.CaseBytes(fleet));
            CaseWriter.Write(fleet, json);
            return json;
        }
        catch (OutOfMemoryException)
        {
            return null;
        }
    }

    public void State(JsonWriter state) => connection.Publish(topics.State, state, atLeastOnce: false, retain: true);

    public void Standby(byte[] bootId) => connection.Publish(topics.Standby, bootId, bootId.Length, atLeastOnce: false, retain: false);

    /// <param name="text">From <see cref="TextOf"/>.</param>
    public void Fleet(JsonWriter? text)
    {
        if (text == null)
        {
            host.Note("There is not enough memory to publish the fleet");
        }
        else
        {
            connection.Publish(topics.Fleet, text, atLeastOnce: false, retain: true);
        }
    }

    public void Settings(Fleet fleet, ControlSettings settings)
    {
        var json = new JsonWriter(512);
        new SettingsWriter(json).Write(fleet, settings);
        connection.Publish(topics.Settings, json, atLeastOnce: false, retain: true);
    }

    public void Ack(Command command, string? reason)
    {
        var json = new JsonWriter(128);
        command.WriteAck(json, reason);
        connection.Publish(topics.Ack, json, atLeastOnce: true, retain: false);
    }

    public void Presence(string word)
    {
        byte[] payload = Utf8.Encode(word);
        connection.Publish(topics.Connection, payload, payload.Length, atLeastOnce: true, retain: true);
    }
}
