using System;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>
/// Keeps what commands changed across restarts. A fleet is written first, and counts only once a settings record names it,
/// so a cut at any byte leaves either all of a command or none of it.
/// </summary>
internal sealed class Archive(IStore store, PlantConfig config, Host host)
{
    private const int Format = 1;
    private const string SettingsKind = "settings";
    private const string FleetKind = "fleet";

    private readonly Records records = new(store, config.Plant);

    /// <summary>Identifies the file's fleet by its key and its content, so that a change to either beats a stored fleet.</summary>
    public string Fingerprint(Fleet fileFleet)
    {
        var text = new JsonWriter(CaseBytes(fileFleet));
        text.Text(config.FleetPath);
        CaseWriter.Write(fileFleet, text);
        return Checksum.Text(Checksum.Of(text.Bytes, 0, text.Length));
    }

    /// <summary>A first guess at the size of a fleet's text. A writer that outgrows it needs three times as much heap.</summary>
    public static int CaseBytes(Fleet fleet) =>
        640 + (125 * fleet.UnitCount) + (110 * fleet.Fuels.FromMw.Length) + (12 * fleet.Zones.FromMw.Length) + (fleet.Losses == null ? 0 : 10 * fleet.UnitCount * (fleet.UnitCount + 1));

    /// <summary>What was stored, less what the file has changed since.</summary>
    /// <param name="fileFleet">The fleet that the file names.</param>
    /// <param name="isChanged">True if anything was left out.</param>
    public CommandedState Load(Fleet fileFleet, out bool isChanged)
    {
        var commanded = new CommandedState(fileFleet);
        isChanged = false;
        JsonReader? json = OpenNewest(out _, out _);
        if (json == null)
        {
            return commanded;
        }

        string? fleetRecord = NextField(json);
        string? replacedFleet = NextField(json);
        isChanged = fleetRecord != null && !LoadFleet(commanded, fleetRecord, replacedFleet);
        commanded.Commands = Checksum.Parse(NextField(json) ?? "");
        NextField(json);
        while (json.Next() == JsonToken.ObjectStart)
        {
            isChanged |= !LoadOverride(commanded, json);
        }

        return commanded;
    }

    /// <summary>Returns only when all is stored. It reads the store anew, since another controller may share it.</summary>
    /// <param name="commanded">What to store.</param>
    /// <param name="fleetText">Its fleet as a record's content, if that is at hand.</param>
    public void Save(CommandedState commanded, JsonWriter? fleetText = null)
    {
        JsonReader? newest = OpenNewest(out int slot, out long sequence);
        if (commanded.ReplacedFleet != null && commanded.FleetRecord == null)
        {
            string name = records.Name(FleetKind, newest != null && NextField(newest) == records.Name(FleetKind, 0) ? 1 : 0);
            if (fleetText == null)
            {
                CaseWriter.Write(commanded.Fleet, fleetText = Records.Begin(CaseBytes(commanded.Fleet)));
            }

            records.Write(name, fleetText);
            commanded.FleetRecord = name;
        }

        records.Write(records.Name(SettingsKind, 1 - slot), SettingsRecord(commanded, sequence + 1));
    }

    /// <summary>The value of the next field if it is text. The checksum has shown that the fields are in the order written.</summary>
    private static string? NextField(JsonReader json)
    {
        json.Next();
        return json.Next() == JsonToken.Text ? json.Text() : null;
    }

    /// <summary>
    /// The first release stored ids with the last two code points of a plane, such as U+1FFFE. Each becomes the legal one two below it,
    /// so that the ids stay distinct and keep their settings.
    /// </summary>
    private static bool MendNonCharacters(byte[] record)
    {
        bool isMended = false;
        for (int at = 3; at < record.Length; at++)
        {
            if (record[at] >= 0xBE && record[at - 1] == 0xBF && (record[at - 2] & 0x0F) == 0x0F && record[at - 3] >= 0xF0)
            {
                record[at] -= 2;
                isMended = true;
            }
        }

        return isMended;
    }

    private JsonWriter SettingsRecord(CommandedState commanded, long sequence)
    {
        JsonWriter json = Records.Begin(1024);
        var record = new Form(json, "{\"format\":#,\"sequence\":#,\"fleet\":#,\"replaces\":#,\"commands\":#,\"settings\":[#]}\n");
        var setting = new Form(json, "\n{\"key\":#,\"value\":#,\"inFile\":#}");
        record.Integer(Format);
        record.Integer(sequence);
        record.Text(commanded.FleetRecord);
        record.Text(commanded.ReplacedFleet);
        record.Text(Checksum.Text(commanded.Commands));
        record.Next();
        for (Assignment? entry = commanded.Overrides.First; entry != null; entry = entry.Next)
        {
            setting.Text(entry.Key);
            setting.Text(entry.Value);
            setting.Text(FileValue(entry.Key));
            setting.Next();
            json.Raw(entry.Next == null ? "" : ",");
        }

        record.Next();
        return json;
    }

    /// <summary>A reader just past the sequence number of the newest good settings record; null if there is none.</summary>
    private JsonReader? OpenNewest(out int newestSlot, out long newestSequence)
    {
        JsonReader? newest = null;
        newestSlot = 1;
        newestSequence = 0;
        for (int slot = 0; slot < 2; slot++)
        {
            JsonReader? json = Open(records.Name(SettingsKind, slot));
            if (json != null && json.Number > newestSequence)
            {
                newest = json;
                newestSlot = slot;
                newestSequence = (long)json.Number;
            }
        }

        return newest;
    }

    private JsonReader? Open(string name)
    {
        byte[]? record = Read(name);
        if (record == null)
        {
            return null;
        }

        var json = new JsonReader();
        json.Reset(record, Records.HeaderBytes, record.Length - Records.HeaderBytes);
        json.Next();
        NextField(json);
        if (json.Number != Format)
        {
            throw ConfigException.At("store record " + name, 0, "it has format " + NumberText.Format(json.Number) + ", and this version reads format 1; update, or empty the store");
        }

        NextField(json);
        return json;
    }

    private byte[]? Read(string name)
    {
        try
        {
            byte[]? record = records.Read(name, out bool isDamaged);
            if (isDamaged)
            {
                host.Note("The store record " + name + " is incomplete or damaged, and is passed over");
            }

            if (record != null && MendNonCharacters(record))
            {
                host.Note("The store record " + name + " holds a character that MQTT forbids, which is replaced; send the fleet again with other ids");
            }

            return record;
        }
        catch (Exception failure)
        {
            throw ConfigException.At("store record " + name, 0, "it cannot be read: " + failure.Message);
        }
    }

    private bool LoadFleet(CommandedState commanded, string name, string? replacedFleet)
    {
        if (replacedFleet != Fingerprint(commanded.Fleet))
        {
            host.Note("The fleet of " + config.FileName + " has changed, and replaces the stored one");
            return false;
        }

        byte[] record = Read(name)
            ?? throw ConfigException.At("store record " + name, 0, "the fleet in force is missing or damaged; empty the store to run on the file's fleet");
        try
        {
            commanded.Fleet = CaseReader.Read(record, Records.HeaderBytes, record.Length - Records.HeaderBytes);
        }
        catch (CaseFormatException failure)
        {
            throw ConfigException.At("store record " + name, 0, failure.Message);
        }

        commanded.ReplacedFleet = replacedFleet;
        commanded.FleetRecord = name;
        return true;
    }

    private bool LoadOverride(CommandedState commanded, JsonReader json)
    {
        string key = NextField(json) ?? "";
        string? value = NextField(json);
        bool stands = NextField(json) == FileValue(key) && SettingKeys.IsLive(key);
        json.Next();
        if (stands)
        {
            commanded.Overrides.Set(key, value, 0);
        }
        else
        {
            host.Note(key + " has changed in " + config.FileName + ", which replaces the stored value");
        }

        return stands;
    }

    /// <summary>A key's value in the file, with numbers in one spelling: 30.0 for 30 is no change.</summary>
    private string? FileValue(string key)
    {
        string? value = config.Settings.Find(key)?.Value;
        return value != null && NumberText.TryParse(value, out double number) ? NumberText.Format(number) : value;
    }
}
