using System.Reflection;
using Basepoint.Runtime;

namespace Basepoint.Tests.Runtime;

/// <summary>What setup and restart refuse, and what they keep secret. tests/Device has their trials.</summary>
public sealed class RemoteSetupTests
{
    private const string Remote = Site.Control + "broker.tls = true\nremoteSetup = true\nbroker.user = u\n";
    private const string Restart = """{"id":"c2","restart":true}""";

    private readonly Site site = new();

    [Theory]
    [InlineData("""{"id":"c1","setup":{"wifi.password":"hunter2hunter2"}}""")]
    [InlineData("""{"id":"c1","setup":{"broker.host":"elsewhere"}}""")]
    [InlineData(Restart)]
    public void Command_ByDefault_IsRefusedNamingTheKey(string command)
    {
        Node node = site.Run();

        Assert.Contains("remoteSetup = true", site.Refuse(command), StringComparison.Ordinal);
        Assert.False(node.Controller.WantsRestart);
        Assert.Single(node.Link.Clients);
    }

    [Fact]
    public void RemoteSetup_WithoutTls_StopsTheStart() =>
        Assert.StartsWith("nf.config: line 3: remoteSetup needs broker.tls = true", Assert.Throws<ConfigException>(() => site.Start("remoteSetup = true")).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("""{"id":"c1","setup":{"broker.host":"hunter2"}}""", "only in nf.config")]
    [InlineData("""{"id":"c1","setup":{"broker.password":"hunter2","broker.tls":"false"}}""", "only in nf.config")]
    [InlineData("""{"id":"c1","setup":{"broker.ca":"hunter2"}}""", "only in nf.config")]
    [InlineData("""{"id":"c1","setup":{"broker.password=hunter2":""}}""", "setup takes only")]
    [InlineData("""{"id":"c1","setup":{"broker.password":hunter2}}""", "not valid JSON, at byte 39")]
    [InlineData("""{"id":"c1","setup":{"broker.password":"a"hunter2"}}""", "not valid JSON")]
    [InlineData("""{"id":"c1","setup":"hunter2"}""", "must be a JSON object")]
    [InlineData("""{"id":"c1","setup":{"broker.password":["hunter2"]}}""", "must be text")]
    [InlineData("""{"id":"c1","setup":{"broker.password":"hunter2\n"}}""", "control character")]
    [InlineData("""{"id":"c1","setup":{"wifi.password":"hunter2"}}""", "8 to 63 bytes")]
    [InlineData("""{"id":"c1","setup":{"wifi.password":"hunter2hunter2"}}""", "does not join a Wi-Fi network")]
    [InlineData("""{"id":"c1","setup":{"broker.password":"hunter2"},"set":{}}""", "a command of their own")]
    [InlineData("""{"id":"c1","set":{"broker.password":"hunter2"}}""", "only in nf.config")]
    [InlineData("""{"id":"c1","set":{"remoteSetup":"true"}}""", "only in nf.config")]
    [InlineData("""{"id":"c1","setup":{}}""", "names no key")]
    [InlineData("""{"id":"c1","restart":false}""", "restart must be true")]
    public void Setup_WithAMistake_IsRefusedWithoutRepeatingTheSecret(string command, string cause)
    {
        Node node = site.Run(Remote);

        Assert.Contains(cause, site.Refuse(command), StringComparison.Ordinal);
        Assert.DoesNotContain(node.Lines.Concat(site.Cycle().Broker.Log.Where(message => message.Sender != null).Select(message => message.Text)), text => text.Contains("hunter", StringComparison.Ordinal));
        Assert.Single(node.Link.Clients);
    }

    [Fact]
    public void Standby_IgnoresBoth_AndTakesARepeatedRestartForDone()
    {
        Node first = site.Run(Remote);
        Node second = site.Start(Remote, entropy: 9);
        site.Cycle(4);

        site.Accept(Restart);
        Assert.True(first.Controller.WantsRestart);
        site.Kill(first);
        site.Send("command", """{"id":"c1","setup":{"broker.password":"hunter2"}}""");
        site.Cycle(20).Accept(Restart);

        Assert.True(second.Controller.IsInCommand);
        Assert.False(second.Controller.WantsRestart);
        Assert.Single(second.Link.Clients);
    }

    [Fact]
    public void State_CarriesTheProductsVersion()
    {
        site.Run();

        Assert.Equal(typeof(Controller).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0], site.State.GetProperty("version").GetString());
    }
}
