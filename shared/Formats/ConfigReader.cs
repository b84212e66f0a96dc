using System.Collections;
using Basepoint.Model;

namespace Basepoint.Formats;

/// <summary>
/// The <c>key = value</c> lines of nf.config. A value is everything after the first "=", less the spaces around it:
/// quotes and "#" belong to it, because passwords hold them. For the same reason a problem never repeats a value.
/// </summary>
internal sealed class ConfigReader(byte[] file)
{
    /// <summary>Room for every setting of 2,000 units.</summary>
    public const int MaxBytes = 1 << 20;

    private const int Buckets = 32;

    private readonly byte[]? text = file.Length > MaxBytes ? null : TextFile.ToUtf8(file);

    /// <summary>Each key so far, followed by its line, in lists chosen by the key's bytes.</summary>
    private readonly ArrayList?[] seen = new ArrayList[Buckets];
    private int position;

    public string Key { get; private set; } = "";

    /// <summary>May be empty.</summary>
    public string Value { get; private set; } = "";

    /// <summary>The line of the setting or the problem, counted from 1.</summary>
    public int Line { get; private set; }

    /// <summary>Why <see cref="Next"/> stopped before the end of the file; otherwise null.</summary>
    public string? Problem { get; private set; }

    /// <returns>False at the end of the file, or at a problem.</returns>
    public bool Next()
    {
        if (text == null)
        {
            Line = 1;
            return Fail("the file is larger than the limit of 1 MB");
        }

        while (Problem == null && position < text.Length)
        {
            int start = position;
            while (position < text.Length && !TextFile.EndsLine(text, position))
            {
                position++;
            }

            int end = position++;
            Line++;
            Trim(text, ref start, ref end);
            if (start < end && text[start] != '#')
            {
                return Split(text, start, end);
            }
        }

        return false;
    }

    /// <summary>Leaves out spaces, tabs and no-break spaces at both ends, and the CR of a CR LF.</summary>
    private static void Trim(byte[] line, ref int start, ref int end)
    {
        while (start < end && (IsSpace(line[start]) || IsNoBreakSpace(line, start)))
        {
            start += line[start] < 0x80 ? 1 : 2;
        }

        while (start < end && (IsSpace(line[end - 1]) || (end - start >= 2 && IsNoBreakSpace(line, end - 2))))
        {
            end -= line[end - 1] < 0x80 ? 1 : 2;
        }
    }

    private static bool IsSpace(int code) => code == ' ' || code == '\t' || code == '\r';

    private static bool IsNoBreakSpace(byte[] line, int at) => line[at] == 0xC2 && line[at + 1] == 0xA0;

    private static string Trimmed(byte[] line, int start, int end)
    {
        Trim(line, ref start, ref end);
        return Utf8.Decode(line, start, end - start);
    }

    private bool Split(byte[] line, int start, int end)
    {
        int equals = -1;
        for (int at = end - 1; at >= start; at--)
        {
            equals = line[at] == '=' ? at : equals;
            if (line[at] < 0x80 && line[at] != '\t' && FleetRules.IsControl((char)line[at]))
            {
                return Fail("this line holds a control character; save the file as plain text");
            }
        }

        if (line[start] == ';' || line[start] == '/')
        {
            return Fail("a comment starts with #");
        }

        if (equals <= start)
        {
            return Fail(line[start] == '[' ? "the file has no sections; write full keys, such as broker.host = 10.0.0.5" : "expected key = value");
        }

        Key = Trimmed(line, start, equals);
        Value = Trimmed(line, equals + 1, end);
        return Remember();
    }

    private bool Remember()
    {
        int bucket = FleetRules.Hash(Key) % Buckets;
        ArrayList keys = seen[bucket] ?? new ArrayList();
        seen[bucket] = keys;
        for (int index = 0; index < keys.Count; index += 2)
        {
            if ((string?)keys[index] == Key)
            {
                return Fail(Spelling.Quote(Key) + " is already set on line " + keys[index + 1]);
            }
        }

        keys.Add(Key);
        keys.Add(Line);
        return true;
    }

    private bool Fail(string cause)
    {
        Problem = cause;
        return false;
    }
}
