using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Basepoint.Tables.Sheets;

/// <summary>What a number's text is worth with a decimal point, and with a decimal comma; null where it cannot be read so.</summary>
internal readonly partial record struct Numeral(double? WithPoint, double? WithComma)
{
    private const int LongestText = 64;

    private static readonly SearchValues<char> Plain = SearchValues.Create("0123456789.");

    public bool IsNumber => WithPoint is not null || WithComma is not null;

    /// <summary>Good enough to tell what kind of column it is in, but not to read it.</summary>
    public double? Either => WithPoint ?? WithComma;

    public static Numeral Parse(string text)
    {
        if (text.Length > LongestText || !text.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return default;
        }

        // Most numbers are plain, and only one like 1.250 can be read with a decimal comma too.
        int point = text.IndexOf('.');
        if ((point != text.Length - 4 || point < 0) && !text.AsSpan(text[0] == '-' ? 1 : 0).ContainsAnyExcept(Plain) && double.TryParse(text, CultureInfo.InvariantCulture, out double plain))
        {
            return new Numeral(plain, point < 0 ? plain : null);
        }

        // A leading apostrophe is how a spreadsheet marks text, and accountants put negatives in brackets.
        text = text.TrimStart('\'').Replace('\u2212', '-').Replace('\u2013', '-');
        text = text is ['(', .. var inner, ')'] ? "-" + inner : text;
        return new Numeral(Read(PointForm(), text, '.'), Read(CommaForm(), text, ','));
    }

    private static double? Read(Regex form, string text, char mark)
    {
        if (!form.IsMatch(text))
        {
            return null;
        }

        Span<char> plain = stackalloc char[text.Length];
        int length = 0;
        foreach (char letter in text)
        {
            if (letter == mark || char.IsAsciiDigit(letter) || letter is '-' or 'e' or 'E')
            {
                plain[length++] = letter == mark ? '.' : letter;
            }
        }

        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
    }

    /// <summary>Digits in groups of three, or in India's groups of two. A grouped number has no exponent.</summary>
    [GeneratedRegex(@"\A[-+]?([0-9]*(\.[0-9]*)?([eE][-+]?[0-9]+)?|([1-9][0-9]{0,2}([, '’\u202F\u2009][0-9]{3})+|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3})(\.[0-9]*)?)\z", RegexOptions.ExplicitCapture)]
    private static partial Regex PointForm();

    [GeneratedRegex(@"\A[-+]?([0-9]*(,[0-9]+)?([eE][-+]?[0-9]+)?|[1-9][0-9]{0,2}([. '’\u202F\u2009][0-9]{3})+(,[0-9]+)?)\z", RegexOptions.ExplicitCapture)]
    private static partial Regex CommaForm();
}
