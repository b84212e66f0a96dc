namespace Basepoint.Formats;

/// <summary>What people leave between the tokens of a file, though JSON does not allow it.</summary>
internal static class JsonFiller
{
    /// <summary>Moves to the last byte of a comment, or of a no-break space pasted from a page.</summary>
    /// <returns>False, without moving, if neither starts here.</returns>
    public static bool Pass(byte[] bytes, ref int at, int end)
    {
        int pair = at + 1 < end ? (bytes[at] << 8) | bytes[at + 1] : 0;
        int last = at + 1;
        if (pair == (('/' << 8) | '/'))
        {
            while (last + 1 < end && bytes[last + 1] != '\n' && bytes[last + 1] != '\r')
            {
                last++;
            }
        }
        else if (pair == (('/' << 8) | '*'))
        {
            for (last += 2; last < end && (bytes[last] != '/' || bytes[last - 1] != '*');)
            {
                last++;
            }
        }
        else if (pair != 0xC2A0)
        {
            return false;
        }

        at = last < end ? last : at;
        return last < end;
    }
}
