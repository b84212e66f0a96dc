using System.CommandLine;
using System.CommandLine.Parsing;
using Basepoint.Formats;

namespace Basepoint.Cli.Frame;

/// <summary>Options that check their own values, in any locale. One that is left out reads as null, so its description states the default.</summary>
internal static class Options
{
    public static Option<bool> Flag(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string?> Text(string name, string valueName, string description) => new(name) { HelpName = valueName, Description = description };

    public static Option<double?> Number(string name, string valueName, string description, double min, double max) =>
        new(name) { HelpName = valueName, Description = description, CustomParser = result => ParseNumber(result, name, min, max, whole: false) };

    /// <summary>A power in MW, which may be typed with another unit, as in 600kW.</summary>
    /// <param name="name">As it is typed.</param>
    /// <param name="description">For the help.</param>
    /// <param name="minMw">The least allowed.</param>
    /// <param name="maxMw">The most allowed.</param>
    /// <param name="unit">W, or VA for an apparent power.</param>
    public static Option<double?> Power(string name, string description, double minMw, double maxMw, string unit = "W") => new(name)
    {
        HelpName = "M" + unit,
        Description = $"{description}. Or with its unit: 600k{unit}",
        CustomParser = result => PowerText.Read(result.Tokens[0].Value, unit) is (string figure, double perMw)
            ? ParseNumber(result, name, minMw, maxMw, whole: false, figure, perMw)
            : Refuse(result, name, $"is not a power; write a number of M{unit}, or add {unit}, k{unit}, M{unit} or G{unit} to it"),
    };

    public static Option<int?> Whole(string name, string valueName, string description, int min, int max = int.MaxValue) =>
        new(name) { HelpName = valueName, Description = description, CustomParser = result => (int?)ParseNumber(result, name, min, max, whole: true) };

    /// <summary>One of these words, in any letter case. The description gains the list.</summary>
    public static Option<string?> Choice(string name, string valueName, string description, string[] choices) => new(name)
    {
        HelpName = valueName,
        Description = $"{description}: {string.Join(", ", choices)}",
        CustomParser = result =>
        {
            string word = result.Tokens[0].Value;
            string? choice = Array.Find(choices, known => known.Equals(word, StringComparison.OrdinalIgnoreCase));
            if (choice is null)
            {
                result.AddError(UnknownChoice(name, word, choices));
            }

            return choice;
        },
    };

    public static string UnknownChoice(string name, string word, string[] choices) =>
        $"{name} {Spelling.Quote(word)} is not one of {string.Join(", ", choices)}{Spelling.Hint(word, choices)}";

    private static double? ParseNumber(ArgumentResult result, string name, double min, double max, bool whole, string? figure = null, double divisor = 1)
    {
        string text = figure ?? result.Tokens[0].Value;
        bool isNumber = NumberText.TryParse(text, out double value);
        value /= divisor;
        string? fault =
            !isNumber ? "is not a number" + (text.Contains(',') ? "; write decimals with a point, and no thousands separator" : "")
            : whole && !double.IsInteger(value) ? "is not a whole number"
            : value < min ? "cannot be below " + NumberText.Format(min)
            : value > max ? "cannot be above " + NumberText.Format(max)
            : null;
        return fault is null ? value : Refuse(result, name, fault);
    }

    private static double? Refuse(ArgumentResult result, string name, string fault)
    {
        result.AddError($"{name} {Spelling.Quote(result.Tokens[0].Value)} {fault}");
        return null;
    }
}
