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

    private static double? ParseNumber(ArgumentResult result, string name, double min, double max, bool whole)
    {
        string text = result.Tokens[0].Value;
        string? fault =
            !NumberText.TryParse(text, out double value) ? "is not a number" + (text.Contains(',') ? "; write decimals with a point, and no thousands separator" : "")
            : whole && !double.IsInteger(value) ? "is not a whole number"
            : value < min ? "cannot be below " + NumberText.Format(min)
            : value > max ? "cannot be above " + NumberText.Format(max)
            : null;
        if (fault is not null)
        {
            result.AddError($"{name} {Spelling.Quote(text)} {fault}");
        }

        return fault is null ? value : null;
    }
}
