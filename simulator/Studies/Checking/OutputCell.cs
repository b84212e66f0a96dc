using System.Globalization;
using System.Text.RegularExpressions;
using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Studies.Checking;

/// <summary>One cell of a dispatch that someone saved.</summary>
/// <param name="Text">Without quotes or outer blanks.</param>
/// <param name="Line">Counted from 1.</param>
/// <param name="Column">Counted from 0.</param>
internal sealed partial record OutputCell(string Text, int Line, int Column)
{
    public bool IsNumber => Quantity().IsMatch(Text);

    public bool IsTotal => TotalLabel().IsMatch(Text);

    /// <summary>Whether it could head a column of outputs.</summary>
    public bool NamesOutputs => OutputHeader().IsMatch(Text);

    public string Place => $"line {Line}, value {Column + 1}: {Spelling.Quote(Text)}";

    /// <summary>The outputs in cells that belong together, and so share a decimal mark.</summary>
    /// <param name="cells">One for each unit.</param>
    /// <param name="header">Its "kW" holds for cells without a unit of their own.</param>
    /// <exception cref="InvalidDataException">A cell is no output, or could be read in two ways.</exception>
    public static double[] ReadMw(IReadOnlyList<OutputCell> cells, OutputCell? header)
    {
        bool hasDecimalPoint = cells.Any(cell => cell.Text.Contains('.') && !PointGroups().IsMatch(cell.Digits));
        bool hasDecimalComma = cells.Any(cell => cell.Text.Contains(',') && !CommaGroups().IsMatch(cell.Digits));
        bool isKw = header is not null && KwHeader().IsMatch(header.Text);
        return [.. cells.Select(cell => cell.ReadMw(hasDecimalComma, hasDecimalPoint, isKw))];
    }

    private string Digits => string.Concat(Quantity().Match(Text).Groups["digits"].Value.Replace('\u2212', '-').Where(letter => !char.IsWhiteSpace(letter) && letter != '\''));

    private double ReadMw(bool hasDecimalComma, bool hasDecimalPoint, bool isKw)
    {
        string digits = Digits;
        bool groupsByComma = digits.Contains(',') && CommaGroups().IsMatch(digits);
        if (IsNumber && (hasDecimalComma ? hasDecimalPoint && digits.Contains(',') : groupsByComma && !hasDecimalPoint))
        {
            throw new InvalidDataException($"{Place} has a comma that could mark decimals or thousands; write decimals with a point, and no thousands separator");
        }

        digits = hasDecimalComma && !hasDecimalPoint ? digits.Replace(".", "").Replace(',', '.') : groupsByComma ? digits.Replace(",", "") : digits;
        if (!double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            throw new InvalidDataException($"{Place} is not a number");
        }

        string unit = Quantity().Match(Text).Groups["unit"].Value;
        double mw = (unit.Length > 0 ? unit[0] is 'k' or 'K' : isKw) ? value / 1000 : value;
        return Math.Abs(mw) <= FleetRules.MaxTotalMw ? mw : throw new InvalidDataException($"{Place} is too large for an output");
    }

    [GeneratedRegex(@"^(?<digits>[-+\u2212]?(?:[0-9]{1,3}(?:[\s'][0-9]{3})+)?[0-9.,]*[0-9]?(?<=[0-9]\.?)(?:e[-+]?[0-9]+)?)\s*(?<unit>[mk]w)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Quantity();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex CommaGroups();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?$")]
    private static partial Regex PointGroups();

    [GeneratedRegex(@"^(total|sum)\b", RegexOptions.IgnoreCase)]
    private static partial Regex TotalLabel();

    [GeneratedRegex(@"^(?=.)(outputs?|power( output)?|generation|dispatch|setpoint|pg?i?)?[\W_]*(in )?([mk]w)?\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex OutputHeader();

    [GeneratedRegex(@"kw\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex KwHeader();
}
