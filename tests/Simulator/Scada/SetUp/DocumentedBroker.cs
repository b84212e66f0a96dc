using System.Collections.Concurrent;
using System.Text;
using Basepoint.Plant.Hosting;
using Basepoint.Runtime;
using Basepoint.Tests.Plant;

namespace Basepoint.Tests.Scada.SetUp;

/// <summary>Mosquitto with the files of docs/scada, made as the page says. Only their folder and the listener's address differ.</summary>
internal sealed class DocumentedBroker : IDisposable
{
    public static readonly string Files = Path.Combine(Checkout.Root, "docs", "scada");
    public static readonly string[] Accounts = ["controller", "meters", "operator", "viewer", "bridge", "scada"];

    private readonly List<MqttLink> links = [];

    public DocumentedBroker()
    {
        Outside.Program("openssl");
        (string shell, string passwd) = (Outside.Program("sh"), Outside.Program("mosquitto_passwd"));
        Mosquitto = new Mosquitto(Outside.Program("mosquitto"), folder =>
        {
            Run(shell, Path.Combine(Files, "make-certificates.sh"), folder, "broker.example", "127.0.0.1");
            File.Copy(Path.Combine(Files, "acl"), Path.Combine(folder, "acl"));
            File.WriteAllText(Path.Combine(folder, "fleet.json"), TwoUnits.Json());
            File.WriteAllLines(Path.Combine(folder, "passwords"), Accounts.Select(user => $"{user}:{Password(user)}"));
            Run(passwd, "-U", Path.Combine(folder, "passwords"));
            string settings = File.ReadAllText(Path.Combine(Files, "mosquitto.conf"));
            Assert.Contains("\nlistener 8883\n", settings, StringComparison.Ordinal);
            return settings.Replace("\nlistener 8883\n", "\n", StringComparison.Ordinal).Replace("/etc/mosquitto/basepoint", folder, StringComparison.Ordinal);
        });
    }

    public Mosquitto Mosquitto { get; }

    public static string Password(string user) => "secret#" + user;

    /// <returns>The path of an nf.config for this account.</returns>
    public string Config(string user, string? password = null, string ca = "ca.crt")
    {
        string path = Path.Combine(Mosquitto.Folder, Guid.NewGuid().ToString("N") + ".config");
        File.WriteAllText(path, $"""
            plant = north
            fleet = fleet.json
            cycleMs = 50
            staleAfterS = 0
            broker.port = {Mosquitto.Port}
            broker.tls = true
            broker.ca = {ca}
            broker.user = {user}
            broker.password = {password ?? Password(user)}
            """);
        return path;
    }

    /// <summary>Connects, and subscribes to all that the account may read.</summary>
    public Account LogIn(string user)
    {
        string path = Config(user);
        var account = new Account(new MqttLink(new BrokerAccess(PlantConfig.Read(File.ReadAllBytes(path), path).Broker, path)));
        links.Add(account.Link);
        account.Link.Open("test-" + user, "", "", (topic, payload, length, _) => account.Heard.Enqueue((topic, Encoding.UTF8.GetString(payload.AsSpan(0, length)))));
        SpinWait.SpinUntil(() => account.Link.State != LinkState.Opening, ChildProcess.Patience);
        Assert.True(account.Link.TrySubscribe(["#"], atLeastOnce: false), account.Link.Failure);
        return account;
    }

    public void Dispose()
    {
        links.ForEach(link => link.Dispose());
        Mosquitto.Dispose();
    }

    private static void Run(string program, params string[] arguments)
    {
        using var process = new ChildProcess(program, arguments);
        Assert.True(process.WaitForExitCode() == 0, process.Output);
    }
}

internal sealed record Account(MqttLink Link)
{
    public ConcurrentQueue<(string Topic, string Text)> Heard { get; } = [];

    public void Publish(string topic, string text, bool retain = false) => Publish(topic, Encoding.UTF8.GetBytes(text), retain);

    public void Publish(string topic, byte[] payload, bool retain = false) => Assert.True(Link.TryPublish(topic, payload, payload.Length, atLeastOnce: true, retain), Link.Failure);

    public bool HasHeard(string topic, string part = "") => Heard.Any(heard => heard.Topic == topic && heard.Text.Contains(part, StringComparison.Ordinal));

    public void Await(string topic, string part = "") =>
        Assert.True(SpinWait.SpinUntil(() => HasHeard(topic, part), ChildProcess.Patience), $"{topic} never said {part}. The last was {Heard.LastOrDefault()}");

    /// <summary>Returns once the broker has dealt with all that this account has sent: it takes one client's packets in order.</summary>
    /// <param name="retainedTopic">A topic that the account may read, whose replay marks the end.</param>
    public void Flush(string retainedTopic)
    {
        Await(retainedTopic);
        int Replays() => Heard.Count(heard => heard.Topic == retainedTopic);
        int before = Replays();
        Link.TrySubscribe([retainedTopic], atLeastOnce: false);
        Assert.True(SpinWait.SpinUntil(() => Replays() > before, ChildProcess.Patience));
    }
}
