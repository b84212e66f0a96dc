namespace Basepoint.Formats;

/// <summary>Names the usual slips of JSON typed by hand.</summary>
internal static class JsonMistakes
{
    public const string DecimalComma = "a number has a comma in it; write decimals with a point, and no thousands separator";

    public static string Unexpected(byte[] bytes, int at, int end, string expected)
    {
        if (at == end)
        {
            return "the JSON ends too early: expected " + expected;
        }

        if (FollowsNumberAndComma(bytes, at))
        {
            return DecimalComma;
        }

        int after = at;
        int point = Utf8.Read(bytes, ref after, end);
        while (IsLetter(point) && after < end && after < at + 20 && IsLetter(bytes[after]))
        {
            after++;
        }

        return "expected " + expected + ", but found " + Describe(point, Utf8.Decode(bytes, at, after - at));
    }

    public static string BadNumber(byte[] bytes, int at, int end) =>
        at < end && FollowsNumberAndComma(bytes, at) ? DecimalComma : "this number is malformed or too large; write it like 5, -0.25 or 1.5e-3";

    /// <summary>True at the digit after the comma of "1,5".</summary>
    public static bool FollowsNumberAndComma(byte[] bytes, int at) =>
        at >= 2 && IsDigit(bytes[at]) && bytes[at - 1] == ',' && IsDigit(bytes[at - 2]);

    private static string Describe(int point, string text) =>
        point >= 0x2018 && point <= 0x201F ? "a curly quote; JSON needs straight double quotes (\")"
        : point == '\'' ? "a single quote; JSON needs double quotes (\")"
        : point == '"' ? "a quote"
        : point == 0x2212 || point == 0x2013 || point == 0x2014 ? "a typographic dash; write a minus as -"
        : point == '.' ? "a point; a number needs a digit before it, and has only one"
        : point < ' ' ? "a byte that is not text"
        : point == 0xA0 || point == 0xFEFF || point == 0x202F || (point >= 0x2000 && point <= 0x200F) ? "an invisible character"
        : Spelling.Quote(text);

    private static bool IsDigit(int code) => code >= '0' && code <= '9';

    private static bool IsLetter(int code) => (code | 0x20) >= 'a' && (code | 0x20) <= 'z';
}
