using System.CommandLine;
using System.CommandLine.Parsing;
using Basepoint.Formats;

namespace Basepoint.Cli.Frame;

/// <summary>Picks the one message that best explains a command line.</summary>
internal static class UsageErrors
{
    /// <returns>Null if the command line is sound.</returns>
    public static string? Find(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        bool isRoot = parsed.CommandResult == parsed.RootCommandResult;
        string help = isRoot ? "; see basepoint --help" : $"; see basepoint {command.Name} --help";
        if (isRoot && parsed.UnmatchedTokens.FirstOrDefault(word => !word.StartsWith('-')) is { } name)
        {
            return $"unknown command {Spelling.Quote(name)}{HintOr(help, name, command.Subcommands.Select(known => known.Name))}";
        }

        // The parser takes a mistyped option for the next argument, so its own errors would blame the words after it.
        IEnumerable<string> words = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens).Select(token => token.Value);
        if (words.Concat(parsed.UnmatchedTokens).FirstOrDefault(LooksLikeOption) is { } typed)
        {
            string option = typed.Split('=')[0];
            IEnumerable<string> names = command.Options.Concat(parsed.RootCommandResult.Command.Options).Where(known => !known.Hidden).Select(known => known.Name);
            return $"unknown option {Spelling.Quote(option)}{HintOr(help, option, names.Where(known => known != option))}";
        }

        if (parsed.Errors.Count == 0)
        {
            return null;
        }

        SymbolResult? first = parsed.Errors.Select(error => error.SymbolResult).FirstOrDefault(result => result is not CommandResult);
        return first switch
        {
            OptionResult { IdentifierTokenCount: > 1 } result => $"{result.Option.Name} is given more than once",
            OptionResult { IdentifierTokenCount: 1, Tokens.Count: 0 } result => $"{result.Option.Name} needs a value{help}",
            ArgumentResult { Tokens.Count: 0, Parent: CommandResult } result => $"{command.Name} needs {result.Argument.Name}{help}",
            not null => parsed.Errors.First(error => error.SymbolResult == first).Message,
            _ when parsed.UnmatchedTokens is [var unit, ..] && PowerText.IsUnit(unit) => $"unexpected argument {Spelling.Quote(unit)}; join a unit to its number, as in 600{unit}",
            _ when parsed.UnmatchedTokens.Count > 0 => $"unexpected argument {Spelling.Quote(parsed.UnmatchedTokens[0])}{help}",
            _ => isRoot ? "a command is needed" + help : parsed.Errors[0].Message,
        };
    }

    private static bool LooksLikeOption(string word) => word is ['-', '-', _, ..] || (word is ['-', var letter, ..] && char.IsAsciiLetter(letter));

    private static string HintOr(string otherwise, string word, IEnumerable<string> names) =>
        Spelling.Hint(word, [.. names]) is { Length: > 0 } hint ? hint : otherwise;
}
