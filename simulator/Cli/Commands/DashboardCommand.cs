using System.CommandLine;
using System.Net;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Cli.Output;
using Basepoint.Formats;
using Basepoint.Plant.Hosting;
using Basepoint.Runtime;
using Basepoint.Scada.Dashboard;

namespace Basepoint.Cli.Commands;

internal sealed class DashboardCommand : CliCommand
{
    private const int ShortestToken = 16;

    private readonly Option<string?> config;
    private readonly Option<int?> port;
    private readonly Option<string?> bind;
    private readonly Option<string?> hostNames;
    private readonly Option<bool> allowCommands;
    private readonly Option<string?> tokenFile;
    private readonly Option<string?> history;

    public DashboardCommand()
        : base("dashboard", "Show the plants on a broker in a browser, until stopped", "dashboard --config nf.config")
    {
        config = Add(Options.Text("--config", "FILE", "An nf.config, for the broker and the plant to open on"));
        config.Required = true;
        port = Add(Options.Whole("--http-port", "N", $"The page's port, 0 for any (default: {DashboardOptions.UsualPort})", 0, ushort.MaxValue));
        bind = Add(Options.Text("--bind", "ADDRESS", "The address to listen on, 0.0.0.0 for all (default: 127.0.0.1)"));
        hostNames = Add(Options.Text("--host-name", "NAMES", "Names that browsers may use for this machine, with commas between"));
        allowCommands = Add(Options.Flag("--allow-commands", "Let the page send commands (default: read-only)"));
        tokenFile = Add(Options.Text("--token-file", "FILE", "Holds the token that commands from other machines need"));
        history = Add(Options.Text("--history", "FILE", "The SQLite file of trends and events (default: the configuration's name with .history.db added)"));
    }

    public override int Run(Invocation run)
    {
        CancellationToken stopping = run.Stopping;
        DashboardOptions options = Read(run);
        using var dashboard = new DashboardServer(options, run.Log);
        string access = !options.AllowsCommands ? "read-only" : options.Token is null ? "commands from this machine only" : "commands from other machines need the token";
        run.Log($"Dashboard: {dashboard.Address} ({access}). Ctrl-C stops.");
        if (run.Json)
        {
            run.WriteJson(json => json.WriteString("address", dashboard.Address));
        }

        stopping.WaitHandle.WaitOne();
        return ExitCode.Done;
    }

    private static IPAddress ReadAddress(string text) =>
        text is "localhost" ? IPAddress.Loopback
        : IPAddress.TryParse(text, out IPAddress? address) && (text.Contains(':') ? !text.Contains(']') : address.ToString() == text) ? address
        : throw new BadInputException($"--bind {Spelling.Quote(text)} is not an address such as 192.168.1.20, without a port");

    private static string ReadHostName(string name) =>
        Uri.CheckHostName(name) == UriHostNameType.Unknown ? throw new BadInputException($"--host-name {Spelling.Quote(name)} is not a name such as scada.example, without a port") : name;

    private static string ReadHistoryPath(string path) =>
        string.IsNullOrWhiteSpace(path) || Directory.Exists(path) ? throw new BadInputException($"--history {Spelling.Quote(path)} must name a file, such as history.db") : path;

    private static string ReadToken(string path)
    {
        using var file = new StreamReader(new MemoryStream(InputFile.Read(path, limitMegabytes: 1)));
        string token = file.ReadToEnd().Trim();
        return token.Length >= ShortestToken && token.All(letter => letter is > ' ' and <= '~')
            ? token
            : throw new BadInputException($"{path}: a token is one word of at least {ShortestToken} ASCII letters, digits or signs");
    }

    private DashboardOptions Read(Invocation run)
    {
        string path = run.Get(config)!;
        var plant = PlantConfig.Read(InputFile.Read(path, limitMegabytes: 1), path);
        if (run.Get(tokenFile) is not null && !run.Get(allowCommands))
        {
            throw new BadInputException("--token-file guards commands, not viewing, so it needs --allow-commands");
        }

        OutputFile.RefuseInput("--history", run.Get(history), path, run.Get(tokenFile));
        return new DashboardOptions(new BrokerAccess(plant.Broker, path), plant.TopicPrefix, plant.Plant)
        {
            Address = run.Get(bind) is { } address ? ReadAddress(address) : IPAddress.Loopback,
            Port = run.Get(port) ?? DashboardOptions.UsualPort,
            HostNames = [.. run.Get(hostNames)?.Split(',', StringSplitOptions.TrimEntries).Select(ReadHostName) ?? []],
            AllowsCommands = run.Get(allowCommands),
            Token = run.Get(tokenFile) is { } file ? ReadToken(file) : null,
            HistoryPath = run.Get(history) is { } named ? ReadHistoryPath(named) : path + ".history.db",
            IsHomeInKw = plant.UsesKw,
        };
    }
}
