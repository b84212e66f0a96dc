using System.CommandLine;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Basepoint.Cli.Output;
using Spectre.Console;

namespace Basepoint.Cli.Frame;

/// <summary>One run of a command: what was typed, and where to print. Commands never touch System.Console, so tests can run them in-process.</summary>
internal sealed class Invocation(ParseResult parsed, bool json, TextWriter output, TextWriter error, CancellationToken stop) : IDisposable
{
    /// <summary>Wide enough that no table is wrapped on its way into a file or pipe.</summary>
    private const int RedirectedWidth = 400;

    private readonly List<PosixSignalRegistration> signals = [];
    private readonly Lazy<BackgroundLog> log = new(() => new BackgroundLog(error));
    private CancellationTokenSource? stopping;
    private IAnsiConsole? terminal;

    /// <summary>True if standard output must hold one JSON object and nothing else.</summary>
    public bool Json => json;

    public string CommandName => parsed.CommandResult.Command.Name;

    public TextWriter Out => output;

    /// <summary>For progress, warnings and errors.</summary>
    public TextWriter Error => log.IsValueCreated ? log.Value : error;

    /// <summary>Standard error that never blocks or throws. Once a command has used it, all that follows goes the same way.</summary>
    public TextWriter BackgroundError => log.Value;

    /// <summary>True if a person is watching standard output.</summary>
    public bool IsTerminal => ReferenceEquals(output, Console.Out) && !Console.IsOutputRedirected;

    /// <summary>Standard output, for tables and live views.</summary>
    public IAnsiConsole Terminal => terminal ??= CreateTerminal();

    /// <summary>Set by Ctrl-C or SIGTERM. They end the process at once until a command asks for this, and again the second time.</summary>
    public CancellationToken Stopping => (stopping ??= ListenForSignals()).Token;

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    /// <summary>False if the argument was left to its default.</summary>
    public bool IsGiven(Argument argument) => parsed.GetResult(argument)?.Tokens.Count > 0;

    public bool IsGiven(Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>False too if the command has no such option.</summary>
    public bool IsGiven(string option) => parsed.CommandResult.Command.Options.Any(known => known.Name == option && IsGiven(known));

    /// <summary>A line on standard error about something that was assumed or left out.</summary>
    public void Note(string note) => Error.WriteLine("basepoint: " + Show.Text(note));

    /// <summary>A note for each of these options that was given, though it has no effect in this run.</summary>
    public void NoteIgnored(string why, params string[] options)
    {
        foreach (string option in options.Where(IsGiven))
        {
            Note($"{CommandName} ignores {option}: {why}");
        }
    }

    /// <summary>Prints the one JSON object, whose members the callback writes. Nothing is printed if it throws.</summary>
    public void WriteJson(Action<Utf8JsonWriter> writeMembers)
    {
        using var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            writer.WriteStartObject();
            writeMembers(writer);
            writer.WriteEndObject();
        }

        output.WriteLine(Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length));
    }

    /// <summary>A line on standard error with the time, for a command that keeps running. It never blocks or throws.</summary>
    public void Log(string line) => BackgroundError.WriteLine($"{DateTime.UtcNow.ToString("s", CultureInfo.InvariantCulture)}Z {Show.Text(line)}");

    /// <summary>Prints a result in the form that was asked for.</summary>
    public void Report(Action<Utf8JsonWriter> writeMembers, Action<Invocation> print)
    {
        if (json)
        {
            WriteJson(writeMembers);
        }
        else
        {
            print(this);
        }
    }

    public void Dispose()
    {
        if (log.IsValueCreated)
        {
            log.Value.Dispose();
        }

        signals.ForEach(signal => signal.Dispose());
        stopping?.Dispose();
    }

    private CancellationTokenSource ListenForSignals()
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(stop);

        // A caller who can cancel owns the process, and its signals.
        if (!stop.CanBeCanceled)
        {
            signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop));
            signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop));
        }

        return source;

        void Stop(PosixSignalContext context)
        {
            context.Cancel = !source.IsCancellationRequested;
            source.Cancel();
        }
    }

    private IAnsiConsole CreateTerminal()
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(output),
            Ansi = IsTerminal ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = IsTerminal ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Interactive = IsTerminal ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!IsTerminal)
        {
            console.Profile.Width = RedirectedWidth;
        }

        return console;
    }
}
