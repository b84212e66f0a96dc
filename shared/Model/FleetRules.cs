namespace Basepoint.Model;

/// <summary>The limits of a fleet, and the rules for its names.</summary>
internal static class FleetRules
{
    public const int MaxUnits = 2000;

    /// <summary>The most batteries, and the most renewables.</summary>
    public const int MaxPerKind = 1000;
    public const int MaxFuels = 100000;

    /// <summary>The most fuels, and the most zones, of one unit.</summary>
    public const int MaxPerUnit = 1000;
    public const int MaxPollutants = 16;
    public const int MaxProfileIntervals = 1000000;
    public const int MaxValveLobes = 1000000;
    public const int MaxNameLength = 128;

    /// <summary>Beyond this a double cannot hold an output to the solvers' tolerance.</summary>
    public const double MaxUnitMw = 1e7;
    public const double MaxTotalMw = 1e10;

    /// <summary>The largest cost or emission per hour, and the largest coefficient.</summary>
    public const double MaxValue = 1e18;
    public const double MaxPrice = 1e12;
    public const double MaxLossFactor = 1e6;
    public const double MaxMinutes = 1e7;

    /// <summary>Why the text cannot be a plant's name or a resource's id, which are levels of a topic; null if it can.</summary>
    /// <returns>The end of a sentence that starts with the name, such as "is empty".</returns>
    public static string? NameFault(string name) =>
        LabelFault(name) ?? (name.IndexOf('/') >= 0 || name.IndexOf('+') >= 0 || name.IndexOf('#') >= 0 ? "holds /, + or #, which MQTT topics reserve"
        : IsMqttText(name) ? null : "holds a character that MQTT forbids");

    /// <summary>False for text over which a broker may drop the connection: a control character, a non-character of any plane, or half a surrogate pair.</summary>
    public static bool IsMqttText(string text)
    {
        char[] letters = text.ToCharArray();
        for (int at = 0; at < letters.Length; at++)
        {
            char letter = letters[at];
            bool isSurrogate = (letter & 0xF800) == 0xD800;
            bool isPair = isSurrogate && letter < 0xDC00 && ++at < letters.Length && (letters[at] & 0xFC00) == 0xDC00;
            bool endsAPlane = isPair && (letter & 0x3F) == 0x3F && letters[at] >= 0xDFFE;
            if (IsControl(letter) || isSurrogate != isPair || endsAPlane)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The same for a name that goes into no topic.</summary>
    public static string? LabelFault(string name)
    {
        int length = name.Length;
        if (length == 0 || length > MaxNameLength)
        {
            return length == 0 ? "is empty" : "is longer than the limit of 128 characters";
        }

        for (int at = 0; at < length; at++)
        {
            if (IsControl(name[at]))
            {
                return "holds a control character";
            }
        }

        return name[0] == ' ' || name[length - 1] == ' ' ? "starts or ends with a space" : null;
    }

    /// <summary>The control characters, and the non-characters for which a broker may also drop the connection.</summary>
    public static bool IsControl(char letter) =>
        letter < ' ' || (letter >= 0x7F && letter < 0xA0) || (letter >= 0xFDD0 && letter <= 0xFDEF) || letter >= 0xFFFE;

    /// <summary>A hash of a name (FNV-1a) that is never negative, and the same on both hosts.</summary>
    public static int Hash(string name)
    {
        int hash = -2128831035;
        for (int at = 0, length = name.Length; at < length; at++)
        {
            hash = (hash ^ name[at]) * 16777619;
        }

        return hash & int.MaxValue;
    }
}
