using Basepoint.Formats;

namespace Basepoint.Protocol;

/// <summary>A moment as ISO 8601 in UTC. Writing one does not allocate.</summary>
internal static class IsoTime
{
    private const long MsPerDay = 86_400_000;
    private const long Year10000Ms = 253_402_300_800_000;

    /// <summary>Writes a JSON string such as "2030-01-31T23:59:59.250Z", or null for a time that is not set. It fits a <see cref="Form"/>'s blank.</summary>
    public static void Write(JsonWriter json, long unixTimeMs)
    {
        if (unixTimeMs <= 0 || unixTimeMs >= Year10000Ms)
        {
            Form.TextOrNull(json, null);
            return;
        }

        // Years are counted from 1 March of the year 0, so that a leap day ends its year, its four years and its four centuries.
        int quarterDays = (4 * ((int)(unixTimeMs / MsPerDay) + 719_468)) + 3;
        int century = quarterDays / 146_097;
        quarterDays = (quarterDays % 146_097) | 3;
        int dayOfYear = quarterDays % 1461 / 4;
        int month = ((5 * dayOfYear) + 2) / 153;
        int year = (100 * century) + (quarterDays / 1461) + (month >= 10 ? 1 : 0);
        int ms = (int)(unixTimeMs % MsPerDay);

        byte[] bytes = json.Bytes;
        int at = Field(bytes, json.Length, '"', year, 4);
        at = Field(bytes, at, '-', ((month + 2) % 12) + 1, 2);
        at = Field(bytes, at, '-', dayOfYear - (((153 * month) + 2) / 5) + 1, 2);
        at = Field(bytes, at, 'T', ms / 3_600_000, 2);
        at = Field(bytes, at, ':', ms / 60_000 % 60, 2);
        at = Field(bytes, at, ':', ms / 1000 % 60, 2);
        at = Field(bytes, at, '.', ms % 1000, 3);
        bytes[at] = (byte)'Z';
        bytes[at + 1] = (byte)'"';
        json.Length = at + 2;
    }

    /// <summary>Reads a time such as 2030-01-31T10:00Z or 2030-01-31 11:00:00.5+01:00.</summary>
    /// <returns>Milliseconds since 1970; 0 for other text, or for a time without its zone.</returns>
    public static long Parse(string text)
    {
        int year = Digits(text, 0, 4), month = Digits(text, 5, 2), day = Digits(text, 8, 2), hour = Digits(text, 11, 2), minute = Digits(text, 14, 2);
        if (text.Length < 17 || text[4] != '-' || text[7] != '-' || (text[10] != 'T' && text[10] != ' ') || text[13] != ':')
        {
            return 0;
        }

        int at = text[16] == ':' ? 19 : 16;
        int second = at == 16 ? 0 : Digits(text, 17, 2);
        for (bool hasFraction = at == 19 && at < text.Length && text[at] == '.'; hasFraction; hasFraction = Digits(text, at, 1) >= 0)
        {
            at++;
        }

        int zoneMinutes = ZoneMinutes(text, at);
        if (year < 1970 || month is < 1 or > 12 || day < 1 || DayNumber(year, month, day) >= DayNumber(year + (month / 12), (month % 12) + 1, 1)
            || hour is < 0 or > 23 || minute is < 0 or > 59 || second is < 0 or > 60 || zoneMinutes == int.MinValue)
        {
            return 0;
        }

        return (DayNumber(year, month, day) * MsPerDay) + (((((hour * 60) + minute - zoneMinutes) * 60) + second) * 1000L);
    }

    private static int DayNumber(int year, int month, int day)
    {
        year -= month <= 2 ? 1 : 0;
        return (365 * year) + (year / 4) - (year / 100) + (year / 400) + (((153 * ((month + 9) % 12)) + 2) / 5) + day - 719_469;
    }

    /// <summary>Z, +01, +0100 or +01:00 at the end of the text; <see cref="int.MinValue"/> for anything else.</summary>
    private static int ZoneMinutes(string text, int at)
    {
        int left = text.Length - at;
        if (left == 1 && text[at] == 'Z')
        {
            return 0;
        }

        int hours = Digits(text, at + 1, 2);
        int minutes = left == 3 ? 0 : left == 5 || (left == 6 && text[at + 3] == ':') ? Digits(text, text.Length - 2, 2) : -1;
        return hours is < 0 or > 14 || minutes is < 0 or > 59 || (text[at] != '+' && text[at] != '-') ? int.MinValue : (text[at] == '+' ? 1 : -1) * ((hours * 60) + minutes);
    }

    /// <summary>The number that so many digits make; -1 if they are not there.</summary>
    private static int Digits(string text, int at, int count)
    {
        int value = 0;
        for (int end = at + count; at < end && value >= 0; at++)
        {
            value = at < text.Length && text[at] >= '0' && text[at] <= '9' ? (10 * value) + text[at] - '0' : -1;
        }

        return value;
    }

    private static int Field(byte[] bytes, int at, char before, int value, int digits)
    {
        bytes[at] = (byte)before;
        for (int place = at + digits; place > at; value /= 10)
        {
            bytes[place--] = (byte)('0' + (value % 10));
        }

        return at + digits + 1;
    }
}
