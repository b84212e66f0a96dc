using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>Reads nf.config. No message repeats the value of a key that only the file may set, since a password can stray into any.</summary>
internal sealed class PlantConfigReader(byte[] text, string fileName)
{
    private readonly ConfigReader lines = new(text);
    private readonly PlantConfig config = new(fileName);

    /// <summary>The keys that only the file may set, for their lines.</summary>
    private readonly Assignments given = new();
    private bool awaitsPassword;

    public PlantConfig Read()
    {
        while (lines.Next())
        {
            ReadLine();
            awaitsPassword = lines.Value.Length == 0 && IsSecret(lines.Key);
        }

        Require(lines.Problem == null, lines.Problem ?? "");
        CheckTogether();
        MeterKeys.Check(config);
        return config;
    }

    private static bool IsSecret(string key) => key is "broker.password" or "wifi.password";

    private void ReadLine()
    {
        string key = lines.Key;
        string? value = lines.Value;
        Require(IsSecret(key) || !value.Contains(".password"), "a password needs a line of its own");
        SettingKeys.ConvertKw(ref key, ref value);
        if (SettingKeys.IsLive(key))
        {
            Require(config.Settings.Find(key) == null, key + " is already set, in the other unit of power");
            config.Settings.Set(key, value, lines.Line);
        }
        else if (!SettingKeys.IsFileOnly(key))
        {
            throw ConfigException.At(config.FileName, lines.Line, UnknownKey(key));
        }
        else if (lines.Value.Length > 0)
        {
            given.Set(key, null, lines.Line);
            ReadFileKey(key, lines.Value);
        }
    }

    /// <summary>In "broker.password: a=b", or a password on a line of its own, part of the password stands where the key should.</summary>
    private string UnknownKey(string key)
    {
        if (awaitsPassword && SettingKeys.Hint(key).Length == 0)
        {
            return "unknown key; a password goes on the line of its key";
        }

        int passwordAt = key.IndexOfAny([' ', '\t', ':']);
        string shown = passwordAt > 0 && SettingKeys.UnitId(key) == null ? key.Substring(0, passwordAt) : key;
        return shown != key && (SettingKeys.IsFileOnly(shown) || SettingKeys.IsLive(shown))
            ? "expected = after " + shown
            : "unknown key " + Spelling.Quote(shown) + SettingKeys.Hint(shown);
    }

    private void ReadFileKey(string key, string value)
    {
        if (!IsSecret(key) && key != "wifi.ssid")
        {
            Require(value[0] != '"' && value[0] != '\'', "write the value of " + key + " without quotes");
            Require(!value.Contains(" #") && !value.Contains("\t#"), "# starts a comment only at the start of a line");
        }

        BrokerConfig broker = config.Broker;
        switch (key)
        {
            case "plant": config.Plant = PlantName(value); break;
            case "fleet": config.FleetPath = value; break;
            case "broker.host": broker.Host = HostName(value); break;
            case "broker.port": broker.Port = Port(value); break;
            case "broker.tls": broker.UsesTls = Flag(value); break;
            case "broker.ca": broker.CaPath = value; break;
            case "broker.user": broker.User = MqttText(value); break;
            case "broker.password": broker.Password = value; break;
            case "broker.cert": broker.CertPath = value; break;
            case "broker.key": broker.KeyPath = value; break;
            case "broker.clientId": broker.ClientId = MqttText(value); break;
            case "topicPrefix": config.TopicPrefix = Prefix(value); break;
            case "powerUnit": config.UsesKw = Choose(value, "MW", "kW"); break;
            case "network": config.UsesEthernet = Choose(value, "wifi", "ethernet"); break;
            case "wifi.ssid": config.WifiSsid = value; break;
            case "wifi.password": config.WifiPassword = value; break;
            case "ntp.host": config.NtpHost = HostName(value); break;
            case "remoteSetup": config.AllowsRemoteSetup = Flag(value); break;
            case "hasStandby": config.HasStandby = Flag(value); break;
            case "store": config.StorePath = value; break;
            default: config.Meters.Set(key, MeterValue(key.Substring(key.LastIndexOf('.') + 1), value), lines.Line); break;
        }
    }

    private string PlantName(string value)
    {
        string? fault = FleetRules.NameFault(value);
        Require(fault == null, "plant " + fault);
        return value;
    }

    private string HostName(string value)
    {
        int colon = value.IndexOf(':');
        bool hasPort = colon >= 0 && colon == value.LastIndexOf(':');
        Require(!hasPort && value.IndexOfAny(['/', '@', ' ', '#']) < 0, lines.Key + " must be a bare name or address, without a scheme, user or port");
        return value;
    }

    private int Port(string value)
    {
        Require(NumberText.TryParse(value, out double port) && port >= 1 && port <= 65535 && port == (int)port, "broker.port must be a whole number from 1 to 65535");
        return (int)port;
    }

    private bool Flag(string value)
    {
        string word = Spelling.Fold(value);
        bool isSet = word is "true" or "yes" or "on" or "1";
        Require(isSet || word is "false" or "no" or "off" or "0", lines.Key + " must be true or false");
        return isSet;
    }

    /// <returns>True for the second word.</returns>
    private bool Choose(string value, string first, string second)
    {
        string word = Spelling.Fold(value);
        Require(word == Spelling.Fold(first) || word == Spelling.Fold(second), lines.Key + " must be " + first + " or " + second);
        return word == Spelling.Fold(second);
    }

    private string MeterValue(string field, string value)
    {
        // Many meters name one map or field, and its text is kept once.
        for (Assignment? earlier = config.Meters.First; earlier != null; earlier = earlier.Next)
        {
            if (earlier.Value == value)
            {
                value = earlier.Value;
                break;
            }
        }

        string word = Spelling.Fold(value);
        Require(field != "powerUnit" || (word is "w" or "kw" or "mw" && value != "mW"), lines.Key + " must be W, kW or MW");
        Require(field != "field" || !(("." + value + ".").Contains("..") || value.StartsWith("$.") || value.Contains("[0]")), lines.Key + " must be names and places joined by dots, such as emeters.0.power");
        return field == "topic" ? Topic(value)
            : field == "invert" ? (Flag(value) ? "true" : "false")
            : field == "powerUnit" ? (word == "w" ? "W" : word == "kw" ? "kW" : "MW")
            : value;
    }

    private string Topic(string value)
    {
        string? fault = Topics.Fault(value);
        Require(fault == null, lines.Key + " " + fault);
        return value;
    }

    private string MqttText(string value)
    {
        Require(FleetRules.IsMqttText(value), lines.Key + " holds a character that MQTT forbids");
        return value;
    }

    private string Prefix(string value)
    {
        string prefix = Topic(value.TrimEnd('/'));
        Require(prefix[0] != '$', "topicPrefix must not start with $, which brokers reserve");
        return prefix;
    }

    private void CheckTogether()
    {
        BrokerConfig broker = config.Broker;
        RequireAt("plant", config.Plant.Length > 0, "the key plant is missing: it is the plant's name in topics");
        RequireAt("fleet", config.FleetPath.Length > 0, "the key fleet is missing: it names the case file");
        RequireAt("broker.password", broker.Password == null || broker.User != null, "broker.password needs broker.user");
        RequireAt("broker.key", broker.KeyPath == null || broker.CertPath != null, "broker.key needs broker.cert");

        // Without this, a file that names its certificates but forgets the switch would send the password in the clear.
        bool statesTls = given.Find("broker.tls") != null;
        RequireAt("broker.ca", broker.CaPath == null || statesTls, "broker.ca needs broker.tls = true");
        RequireAt("broker.cert", broker.CertPath == null || statesTls, "broker.cert needs broker.tls = true");
        RequireAt("remoteSetup", !config.AllowsRemoteSetup || broker.UsesTls, "remoteSetup needs broker.tls = true, because its commands carry passwords");
        if (broker.UsesTls && given.Find("broker.port") == null)
        {
            broker.Port = 8883;
        }
    }

    private void Require(bool isValid, string otherwise)
    {
        if (!isValid)
        {
            throw ConfigException.At(config.FileName, lines.Line, otherwise);
        }
    }

    private void RequireAt(string key, bool isValid, string otherwise)
    {
        if (!isValid)
        {
            Assignment? entry = given.Find(key);
            throw ConfigException.At(config.FileName, entry == null ? 0 : entry.Line, otherwise);
        }
    }
}
