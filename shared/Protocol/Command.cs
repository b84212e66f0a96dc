using Basepoint.Formats;

namespace Basepoint.Protocol;

/// <summary>One message of the command topic, read as far as it can be, so that even a refusal can name its id.</summary>
internal sealed class Command
{
    private const int LongestLabel = 128;

    /// <summary>Room for every key of 2,000 units.</summary>
    private const int MostKeys = 8100;

    private readonly JsonReader json = new();
    private bool idIsNumber;
    private string? unit;
    private int setStart;
    private int setupStart;

    public Command(byte[] payload)
    {
        Payload = payload;
        int start = payload.Length >= 3 && payload[0] == 0xEF && payload[1] == 0xBB && payload[2] == 0xBF ? 3 : 0;
        json.Reset(payload, start, payload.Length - start);
        ReadFields();
        Require(Id != null, "a command needs an id");
        int actions = (setStart > 0 ? 1 : 0) + (FleetLength > 0 ? 1 : 0) + (setupStart > 0 ? 1 : 0) + (IsRestart ? 1 : 0);
        Require(actions == 1, IsRemote ? "setup and restart each need a command of their own" : "a command needs either set or fleet");
        Require(unit == null || setStart > 0, "unit goes with set, not with " + (IsRemote ? "setup or restart" : "fleet"));
        if (Fault == null && setupStart > 0)
        {
            json.Reset(Payload, setupStart, Payload.Length - setupStart);
            Fault = SetupReader.Read(json, Setup = new Assignments());
        }

        if (Fault == null && setStart > 0)
        {
            ReadSet();
        }
    }

    public byte[] Payload { get; private set; }

    public string? Id { get; private set; }

    public string? By { get; private set; }

    /// <summary>The keys to set, in full and in MW. It is empty for a new fleet.</summary>
    public Assignments Changes { get; } = new();

    /// <summary>The keys of a setup command; null for any other. They are secret.</summary>
    public Assignments? Setup { get; private set; }

    public bool IsRestart { get; private set; }

    /// <summary>True for a command that needs remoteSetup.</summary>
    public bool IsRemote => setupStart > 0 || IsRestart;

    public int FleetStart { get; private set; }

    /// <summary>0 unless the command carries a fleet.</summary>
    public int FleetLength { get; private set; }

    /// <summary>The first thing that is wrong with the command's form; null if nothing is.</summary>
    public string? Fault { get; private set; }

    /// <param name="ack">Receives the acknowledgement.</param>
    /// <param name="reason">Why the command is refused; null if it is accepted.</param>
    public void WriteAck(JsonWriter ack, string? reason)
    {
        ack.Raw("{\"id\":");
        if (idIsNumber)
        {
            ack.Raw(Id!);
        }
        else
        {
            Form.TextOrNull(ack, Id);
        }

        ack.Raw(reason == null ? ",\"ok\":true" : ",\"ok\":false,\"reason\":");
        if (reason != null)
        {
            ack.Text(reason);
        }

        if (By != null)
        {
            ack.Raw(",\"by\":");
            ack.Text(By);
        }

        ack.Byte('}');
    }

    /// <summary>Frees the text, once a fleet has been read from it.</summary>
    public void ForgetPayload()
    {
        Payload = new byte[0];
        json.Release();
    }

    private void ReadFields()
    {
        if (!Require(json.Next() == JsonToken.ObjectStart, "a command is a JSON object"))
        {
            return;
        }

        string[] names = ["id", "by", "unit", "set", "fleet", "setup", "restart"];
        for (int seen = 0; json.Next() == JsonToken.Key;)
        {
            int index = json.IndexIn(names);
            if (index < 0 && Fault == null)
            {
                Fault = "unknown field " + Spelling.Quote(json.Text()) + Spelling.Hint(json.Text(), names);
            }

            bool isNew = index >= 0 && Require((seen & (1 << index)) == 0, names[index] + " is given twice");
            seen |= isNew ? 1 << index : 0;
            ReadField(isNew ? names[index] : "");
        }

        if (json.Next() != JsonToken.End)
        {
            // The problem quotes the text, which may be a password that has lost its quotes.
            Fault = SetupReader.MayHoldSecret(Payload) ? "not valid JSON, at byte " + (json.TokenStart + 1).ToString() : "not valid JSON: " + json.Problem;
        }
    }

    private void ReadField(string name)
    {
        JsonToken token = json.Next();
        int start = json.TokenStart;
        json.Skip(token);
        if (name == "id")
        {
            idIsNumber = token == JsonToken.Number && json.Position - start <= LongestLabel;
            Id = idIsNumber ? Utf8.Decode(Payload, start, json.Position - start) : Label(name, token);
        }
        else if (name == "by")
        {
            By = token == JsonToken.Null ? null : Label(name, token);
        }
        else if (name == "unit")
        {
            unit = Label(name, token);
        }
        else if (name == "set" && Require(token == JsonToken.ObjectStart, "set must be a JSON object"))
        {
            setStart = start;
        }
        else if (name == "setup" && Require(token == JsonToken.ObjectStart, "setup must be a JSON object"))
        {
            setupStart = start;
        }
        else if (name == "restart")
        {
            IsRestart = Require(token == JsonToken.True, "restart must be true");
        }
        else if (name == "fleet" && Require(token == JsonToken.ObjectStart, "fleet must be a case, as a JSON object"))
        {
            FleetStart = start;
            FleetLength = json.Position - start;
        }
    }

    private string? Label(string name, JsonToken token)
    {
        string text = token == JsonToken.Text && json.Position - json.TokenStart <= 8 * LongestLabel ? json.Text() : "";
        return Require(text.Length is > 0 and <= LongestLabel, name + " must be text of 1 to 128 characters") ? text : null;
    }

    /// <summary>A second pass, because unit may come after set.</summary>
    private void ReadSet()
    {
        json.Reset(Payload, setStart, Payload.Length - setStart);
        json.Next();
        for (int count = 1; Fault == null && json.Next() == JsonToken.Key; count++)
        {
            string typed = unit == null ? json.Text() : SettingKeys.UnitKey(unit, json.Text());
            JsonToken token = json.Next();
            string key = typed;
            string? value = token == JsonToken.Number ? NumberText.Format(json.Number) : token == JsonToken.Text ? json.Text()
                : token == JsonToken.True ? "true" : token == JsonToken.False ? "false" : null;
            SettingKeys.ConvertKw(ref key, ref value);
            Fault = count > MostKeys ? "set is longer than the limit of 8,100 keys" : KeyFault(typed, key, token);
            Changes.Set(key, value, 0);
        }
    }

    private string? KeyFault(string typed, string key, JsonToken token)
    {
        if (!SettingKeys.IsLive(key))
        {
            return SettingKeys.IsFileOnly(key) ? Spelling.Quote(key) + " can be set only in nf.config" : "unknown key " + Spelling.Quote(key) + SettingKeys.Hint(key);
        }

        bool takesText = SettingKeys.TakesText(key);
        bool isFlag = SettingKeys.IsFlag(key);
        bool suits = token == JsonToken.Null || (token == JsonToken.Number && key == "emissionPrice")
            || (isFlag ? token is JsonToken.True or JsonToken.False : token == (takesText ? JsonToken.Text : JsonToken.Number));
        return !suits ? Spelling.Quote(typed) + (isFlag ? " must be true or false" : takesText ? " must be text" : " must be a number") + ", or null for the default"
            : Changes.Find(key) != null ? Spelling.Quote(key) + " is given twice"
            : null;
    }

    private bool Require(bool isValid, string otherwise)
    {
        Fault ??= isValid ? null : otherwise;
        return isValid;
    }
}
