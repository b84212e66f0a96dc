using System;
using Basepoint.Formats;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>
/// Keeps the keys that a setup command has proven. The Wi-Fi pair and the broker's pair each hold until that pair is changed in
/// nf.config. Both slots get the same record, so no former password stays behind.
/// </summary>
internal sealed class SetupArchive
{
    public const string Kind = "setup";

    private const string WifiMark = "wifiOfFile";
    private const string BrokerMark = "brokerOfFile";

    private readonly Records records;
    private readonly PlantConfig config;
    private readonly long wifiOfFile;
    private readonly long brokerOfFile;

    /// <summary>Puts what is stored in place of the file's keys.</summary>
    public SetupArchive(IStore store, PlantConfig config, Host host)
    {
        this.config = config;
        records = new Records(store, config.Plant);
        byte[]? record = Read(0) ?? Read(1);
        if (record == null && !config.AllowsRemoteSetup)
        {
            return;
        }

        wifiOfFile = Checksum.Of(config.WifiSsid + "\n" + config.WifiPassword);
        brokerOfFile = Checksum.Of(config.Broker.User + "\n" + config.Broker.Password);
        if (record != null)
        {
            Restore(Parse(record), host);
        }
    }

    /// <summary>Stores the keys in force.</summary>
    /// <returns>Why that failed, or null.</returns>
    public string? Save()
    {
        JsonWriter json = Records.Begin(256);
        json.Raw("{\"format\":1,\"" + WifiMark + "\":\"" + Checksum.Text(wifiOfFile) + "\",\"" + BrokerMark + "\":\"" + Checksum.Text(brokerOfFile) + "\"");
        for (Assignment? entry = AccessKeys.Of(config).First; entry != null; entry = entry.Next)
        {
            json.Raw(",\"" + entry.Key + "\":");
            Form.TextOrNull(json, entry.Value);
        }

        json.Byte('}');
        try
        {
            // The slot that a start would read goes last.
            int last = Read(0) != null ? 0 : 1;
            records.Write(records.Name(Kind, 1 - last), json);
            records.Write(records.Name(Kind, last), json);
            return null;
        }
        catch (Exception failure)
        {
            return "the store cannot be written: " + failure.Message;
        }
    }

    private static Assignments Parse(byte[] record)
    {
        var fields = new Assignments();
        var json = new JsonReader();
        json.Reset(record, Records.HeaderBytes, record.Length - Records.HeaderBytes);
        json.Next();
        while (json.Next() == JsonToken.Key)
        {
            string key = json.Text();
            fields.Set(key, json.Next() == JsonToken.Text ? json.Text() : null, 0);
        }

        return fields;
    }

    private byte[]? Read(int slot) => records.Read(records.Name(Kind, slot), out _);

    private void Restore(Assignments stored, Host host)
    {
        bool keepsWifi = stored.Find(WifiMark)?.Value == Checksum.Text(wifiOfFile);
        bool keepsBroker = stored.Find(BrokerMark)?.Value == Checksum.Text(brokerOfFile);
        foreach (string key in SetupReader.Keys())
        {
            if (!(key is SetupReader.WifiSsid or SetupReader.WifiPassword ? keepsWifi : keepsBroker))
            {
                stored.Remove(key);
            }
            else if (stored.Find(key)?.Value != AccessKeys.Of(config).Find(key)!.Value)
            {
                host.Note(key + " is as a setup command left it, and not as in " + config.FileName);
            }
        }

        AccessKeys.Apply(stored, config);

        // Otherwise the dropped keys would return if the file were changed back.
        string? fault = keepsWifi && keepsBroker ? null : Save();
        if (fault != null)
        {
            host.Note("The keys that " + config.FileName + " has replaced are still stored: " + fault);
        }
    }
}
