using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Formats;

/// <summary>Walks the JSON of a case, checks each value's type, and turns a fault into an exception that gives its place.</summary>
internal sealed class CaseCursor
{
    public readonly JsonReader Json = new() { Lenient = true };

    /// <summary>The token last read. After <see cref="NextKey"/> or <see cref="NextItem"/> it is the first of the value.</summary>
    public JsonToken Token;

    /// <summary>What messages call the current value.</summary>
    public string Key = "the case";

    private readonly byte[] bytes;
    private readonly int start;
    private readonly int end;
    private bool inList;

    /// <summary>The resource being read: its number within its kind, counted from 1 and 0 outside any, and where it starts.</summary>
    private int resourceNumber;
    private int resourceStart;
    private ResourceKind resourceKind;

    public CaseCursor(byte[] utf8, int start, int length)
    {
        bytes = utf8;
        this.start = start;
        end = start + length;
        Json.Reset(utf8, start, length);
    }

    public bool AtEnd => Json.TokenStart == end;

    /// <summary>True if the current number is joined by a bare comma to the one before, as in "1,5".</summary>
    public bool FollowsBareComma => JsonMistakes.FollowsNumberAndComma(bytes, Json.TokenStart);

    /// <summary>True if a comma and one space come before the current value.</summary>
    public bool FollowsCommaAndSpace => bytes[Json.TokenStart - 1] == ' ' && bytes[Json.TokenStart - 2] == ',';

    private string Subject => inList ? "a value in " + Key : Key;

    /// <summary>Makes faults name the resource that starts at the current token.</summary>
    public void EnterResource(ResourceKind kind, int number)
    {
        resourceKind = kind;
        resourceNumber = number;
        resourceStart = Json.TokenStart;
    }

    public void LeaveResource() => resourceNumber = 0;

    public JsonToken Next()
    {
        Token = Json.Next();
        return Token == JsonToken.Error ? throw Fault(Json.Problem) : Token;
    }

    public bool NextItem()
    {
        inList = true;
        return Next() != JsonToken.ArrayEnd;
    }

    /// <summary>Moves to the value of the object's next key, which must be one of these and new. A null value counts as left out.</summary>
    /// <param name="keys">The keys that the object may have.</param>
    /// <param name="seen">Bit i is set once keys[i] has a value. The bits from 32 up note the nulls as well.</param>
    public bool NextKey(string[] keys, ref long seen)
    {
        while (Next() == JsonToken.Key)
        {
            int index = Json.IndexIn(keys);
            if (index < 0)
            {
                throw Fault(UnknownKey(Json.Text(), keys));
            }

            Key = keys[index];
            inList = false;
            if ((seen & (0x100000000L << index)) != 0)
            {
                throw Fault("the key \"" + Key + "\" is repeated");
            }

            seen |= 0x100000000L << index;
            if (Next() != JsonToken.Null)
            {
                seen |= 1L << index;
                return true;
            }
        }

        return false;
    }

    /// <summary>Checks that the object which starts there had the first <paramref name="count"/> of its keys.</summary>
    public void Require(string[] keys, int count, long seen, int objectStart, string owner)
    {
        for (int index = 0; index < count; index++)
        {
            if ((seen & (1L << index)) == 0)
            {
                throw FaultAt(objectStart, owner + " has no \"" + keys[index] + "\"");
            }
        }
    }

    public void Skip()
    {
        if (!Json.Skip(Token))
        {
            throw Fault(Json.Problem);
        }
    }

    /// <returns>Where the object starts.</returns>
    public int Object(string what) => Token == JsonToken.ObjectStart ? Json.TokenStart : throw Fault(what + " must be an object, in { }");

    /// <returns>Where the list starts.</returns>
    public int List(string what) => Token == JsonToken.ArrayStart ? Json.TokenStart : throw Fault(what + " must be a list, in [ ]");

    public string Text()
    {
        if (Token != JsonToken.Text && Token != JsonToken.Key)
        {
            throw Fault(Key + " must be text, in double quotes");
        }

        // The device's strings end at a zero, so the hosts would disagree.
        return Json.HoldsZero ? throw Fault("text cannot hold U+0000") : Json.Text();
    }

    /// <summary>Text, or a bare number as it is written: people number their units.</summary>
    public string Name() => Token == JsonToken.Number ? Utf8.Decode(bytes, Json.TokenStart, Json.Position - Json.TokenStart) : Text();

    public bool Flag() => Token == JsonToken.True || (Token == JsonToken.False ? false : throw Fault(Key + " must be true or false, without quotes"));

    public double Number(double low, double high)
    {
        if (Token != JsonToken.Number)
        {
            throw Fault(Subject + " must be a number" + (Token == JsonToken.Text ? ", without quotes" : ""));
        }

        double value = Json.Number;
        if (value < low || value > high)
        {
            string rule = value > high ? "be above " + NumberText.Format(high) : low == 0 ? "be negative" : "be below " + NumberText.Format(low);
            throw Fault(Subject + " is " + NumberText.Format(value) + ", but cannot " + rule);
        }

        return value;
    }

    public double Within(double magnitude) => Number(-magnitude, magnitude);

    /// <summary>A share of 1, which people are apt to write in per cent.</summary>
    public double Share()
    {
        double share = Number(0, double.MaxValue);
        return share <= 1 ? share : throw Fault(Key + " is " + NumberText.Format(share) + ", but cannot be above 1; it is a share, such as 0.9 for 90%");
    }

    /// <summary>A limit that may be as large as people write for "none".</summary>
    public double Limit() => Real.Min(Number(0, double.MaxValue), Real.Huge);

    public CaseFormatException Fault(string cause) => FaultAt(Json.TokenStart, cause);

    public CaseFormatException FaultAt(int position, string cause)
    {
        int line = 1;
        int column = 1;
        for (int at = start; at < position; at++)
        {
            bool ended = TextFile.EndsLine(bytes, at);
            line += ended ? 1 : 0;
            column = ended ? 1 : (bytes[at] & 0xC0) == 0x80 ? column : column + 1;
        }

        return new CaseFormatException(line, column, resourceKind, resourceNumber == 0 ? null : FindResourceId(), cause);
    }

    private static string UnknownKey(string key, string[] keys)
    {
        string hint = Spelling.Hint(key, keys);
        if (hint.Length == 0)
        {
            for (int index = 0; index < keys.Length; index++)
            {
                hint += (index == 0 ? "; the keys here are " : ", ") + keys[index];
            }
        }

        return "unknown key " + Spelling.Quote(key) + hint;
    }

    /// <summary>Reads the resource again, because its id may come after the fault.</summary>
    private string FindResourceId()
    {
        var again = new CaseCursor(bytes, resourceStart, end - resourceStart);
        JsonReader json = again.Json;
        for (bool inside = json.Next() == JsonToken.ObjectStart; inside && json.Next() == JsonToken.Key; inside = json.Skip(again.Token))
        {
            bool isId = json.Is("id");
            again.Token = json.Next();
            if (isId && ((again.Token == JsonToken.Text && !json.HoldsZero) || again.Token == JsonToken.Number) && FleetRules.NameFault(again.Name()) == null)
            {
                return again.Name();
            }
        }

        return "#" + resourceNumber;
    }
}
