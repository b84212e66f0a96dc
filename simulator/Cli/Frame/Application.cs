using System.CommandLine;
using System.CommandLine.Help;
using Basepoint.Cli.Output;
using Basepoint.Formats;
using Basepoint.Runtime;

namespace Basepoint.Cli.Frame;

/// <summary>Parses the command line, runs the command, and turns whatever goes wrong into one message and an exit code.</summary>
internal static class Application
{
    private const string Description = "Economic dispatch: how much each generator should produce.";

    public static CliCommand[] FindCommands() =>
    [
        .. typeof(CliCommand).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(CliCommand)) && !type.IsAbstract)
            .Select(type => (CliCommand)Activator.CreateInstance(type)!)
            .OrderBy(command => command.Definition.Name, StringComparer.Ordinal),
    ];

    /// <param name="arguments">What follows "basepoint".</param>
    /// <param name="output">Standard output.</param>
    /// <param name="error">Standard error.</param>
    /// <param name="stop">Stands in for Ctrl-C; None to use the process's signals.</param>
    public static int Run(string[] arguments, TextWriter output, TextWriter error, CancellationToken stop)
    {
        try
        {
            return Dispatch(arguments, output, error, stop);
        }
        catch (Exception failure)
        {
            bool trace = Environment.GetEnvironmentVariable("BASEPOINT_TRACE") == "1";
            using var log = new BackgroundLog(error);
            log.WriteLine(trace ? failure.ToString() : "basepoint: " + Show.Text(failure.Message));
            return failure is BadInputException or InvalidDataException or CaseFormatException or ConfigException ? ExitCode.BadInput : ExitCode.Failed;
        }
    }

    private static int Dispatch(string[] arguments, TextWriter output, TextWriter error, CancellationToken stop)
    {
        CliCommand[] commands = FindCommands();
        var json = new Option<bool>("--json") { Description = "Print one JSON object instead of a table", Recursive = true, Arity = ArgumentArity.Zero };
        var root = new Command("basepoint", Description) { new HelpOption(), new VersionOption(), json };
        Array.ForEach(commands, command => root.Subcommands.Add(command.Definition));

        // A file's name may start with @.
        ParseResult parsed = root.Parse(WithHelpAsOption(arguments), new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        CliCommand? chosen = Array.Find(commands, command => command.Definition == parsed.CommandResult.Command);
        if (parsed.Action is HelpAction || (parsed.Errors.Count == 0 && chosen is null))
        {
            parsed.Invoke(new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false });
            if (parsed.Action is HelpAction)
            {
                output.WriteLine($"Example:{output.NewLine}  basepoint {chosen?.Example ?? "simulate"}");
            }

            return ExitCode.Done;
        }

        if (UsageErrors.Find(parsed) is { } message)
        {
            throw new BadInputException(message);
        }

        using var run = new Invocation(parsed, parsed.GetValue(json), output, error, stop);
        chosen!.NotePassedOver(run);
        return chosen.Run(run);
    }

    private static string[] WithHelpAsOption(string[] arguments) => arguments switch
    {
        [] => ["--help"],
        ["help", .. var rest] => [.. rest, "--help"],
        _ => arguments,
    };
}
