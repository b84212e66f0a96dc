using Basepoint.Formats;

namespace Basepoint.Protocol;

/// <summary>A moment as ISO 8601 in UTC, without allocating.</summary>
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
