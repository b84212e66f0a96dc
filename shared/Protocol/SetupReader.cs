using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Protocol;

/// <summary>Reads a command's setup. No message repeats any of its text, since a slip can put a password anywhere in it.</summary>
internal static class SetupReader
{
    public const string WifiSsid = "wifi.ssid";
    public const string WifiPassword = "wifi.password";
    public const string BrokerUser = "broker.user";
    public const string BrokerPassword = "broker.password";

    public static string[] Keys() => [WifiSsid, WifiPassword, BrokerUser, BrokerPassword];

    /// <param name="json">Stands at the start of a well-formed object.</param>
    /// <param name="setup">Receives the keys. An empty value is null, as in nf.config.</param>
    /// <returns>What is wrong, or null.</returns>
    public static string? Read(JsonReader json, Assignments setup)
    {
        string[] keys = Keys();
        json.Next();
        while (json.Next() == JsonToken.Key)
        {
            int index = json.IndexIn(keys);
            if (index < 0)
            {
                return "setup takes only wifi.ssid, wifi.password, broker.user and broker.password; the broker's host, tls and ca can be set only in nf.config";
            }

            string key = keys[index];
            string? fault = setup.Find(key) != null ? " is given twice" : json.Next() != JsonToken.Text || json.HoldsZero ? " must be text" : ValueFault(key, json.Text());
            if (fault != null)
            {
                return key + fault;
            }

            setup.Set(key, json.Text().Length == 0 ? null : json.Text(), 0);
        }

        return setup.First == null ? "setup names no key" : null;
    }

    /// <summary>Whether a message that cannot be read may hold a password.</summary>
    public static bool MayHoldSecret(byte[] payload) => Holds(payload, "setup") || Holds(payload, "password");

    private static string? ValueFault(string key, string value)
    {
        foreach (char letter in value.ToCharArray())
        {
            if (FleetRules.IsControl(letter))
            {
                return " must not hold a control character";
            }
        }

        int bytes = Utf8.Encode(value).Length;
        return key == WifiSsid && bytes is < 1 or > 31 ? " must have 1 to 31 bytes"
            : key == WifiPassword && bytes is (> 0 and < 8) or > 63 ? " must have 8 to 63 bytes, or none for an open network"
            : key == BrokerUser && bytes == 0 ? " must not be empty"
            : bytes > 1024 ? " must have at most 1,024 bytes"
            : null;
    }

    private static bool Holds(byte[] payload, string word)
    {
        int matched = 0;
        for (int at = 0; at < payload.Length && matched < word.Length; at++)
        {
            int letter = payload[at] | 0x20;
            matched = letter == word[matched] ? matched + 1 : letter == word[0] ? 1 : 0;
        }

        return matched == word.Length;
    }
}
