using System;

namespace Basepoint.Formats;

/// <summary>Text files in the encodings that editors save.</summary>
internal static class TextFile
{
    /// <summary>What bytes 0x80 to 0x9F mean in Windows-1252. The other bytes equal their code points.</summary>
    private const string Windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    /// <summary>The file as UTF-8 without a byte order mark: the same array if it already is.</summary>
    public static byte[] ToUtf8(byte[] file)
    {
        if (file.Length >= 2 && file.Length % 2 == 0)
        {
            // Without a mark, UTF-16 shows by the zero half of its first character, which is ASCII in these formats.
            int first = (file[0] << 8) | file[1];
            if (first == 0xFFFE || first == 0xFEFF || (file[0] == 0) != (file[1] == 0))
            {
                return FromUtf16(file, first >= 0xFEFF && file[1] != 0 ? 2 : 0, first == 0xFEFF || file[0] == 0 ? 0 : 1);
            }
        }

        int start = file.Length >= 3 && file[0] == 0xEF && file[1] == 0xBB && file[2] == 0xBF ? 3 : 0;
        if (!IsUtf8(file))
        {
            return FromWindows1252(file, start);
        }

        if (start == 0)
        {
            return file;
        }

        byte[] text = new byte[file.Length - start];
        Array.Copy(file, start, text, 0, text.Length);
        return text;
    }

    /// <summary>True at the last byte of a line end: LF, CR LF or a lone CR.</summary>
    public static bool EndsLine(byte[] text, int at) =>
        text[at] == '\n' || (text[at] == '\r' && (at + 1 == text.Length || text[at + 1] != '\n'));

    private static bool IsUtf8(byte[] file)
    {
        for (int at = 0; at < file.Length;)
        {
            if (file[at] < 0x80)
            {
                at++;
            }
            else if (Utf8.Read(file, ref at, file.Length) < 0)
            {
                return false;
            }
        }

        return true;
    }

    private static byte[] FromUtf16(byte[] file, int start, int highByte)
    {
        char[] chars = new char[(file.Length - start) / 2];
        for (int index = 0, at = start; index < chars.Length; index++, at += 2)
        {
            chars[index] = (char)((file[at + highByte] << 8) | file[at + 1 - highByte]);
        }

        return Utf8.Encode(chars);
    }

    private static byte[] FromWindows1252(byte[] file, int start)
    {
        char[] chars = new char[file.Length - start];
        for (int index = 0; index < chars.Length; index++)
        {
            int code = file[start + index];
            chars[index] = code >= 0x80 && code < 0xA0 ? Windows1252[code - 0x80] : (char)code;
        }

        return Utf8.Encode(chars);
    }
}
