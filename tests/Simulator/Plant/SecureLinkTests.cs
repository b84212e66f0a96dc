using Basepoint.Plant.Hosting;
using Basepoint.Runtime;
using Basepoint.Tests.Plant.Rig;

namespace Basepoint.Tests.Plant;

/// <summary>The link against a Mosquitto that wants TLS, a client certificate and a password.</summary>
public sealed class SecureLinkTests
{
    private const string Password = "s3cret #1 = ok";
    private const string Keys = $"broker.tls = true\nbroker.ca = ca.crt\nbroker.cert = client.crt\nbroker.key = client.key\nbroker.user = plant\nbroker.password = {Password}\n";

    [SkippableTheory]
    [InlineData(Password, "Connected to 127.0.0.1")]
    [InlineData("wr0ng pass", "the broker refused the user name or password")]
    public void Serve_OverTls_SaysHowItWentWithoutThePassword(string password, string message)
    {
        using Mosquitto broker = SecureBroker();
        using ChildProcess serve = PlantFolder.Serve(PlantFolder.Write(broker, TwoUnits.Json(), Keys.Replace(Password, password, StringComparison.Ordinal)));

        Assert.True(serve.Prints(message), serve.Output);
        Assert.DoesNotContain(password, serve.Output, StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData("ca.crt", "other.crt", "certificate is not trusted")]
    [InlineData("broker.ca = ca.crt", "", "certificate is not trusted")]
    [InlineData("broker.cert = client.crt\nbroker.key = client.key", "", "whether it asks for broker.cert")]
    [InlineData("client.", "stranger.", "that the broker trusts broker.cert")]
    [InlineData($"broker.user = plant\nbroker.password = {Password}", "", "does not admit anonymous clients")]
    [InlineData(Keys, "", "if that port expects TLS, set broker.tls")]
    public void Open_OneKeyWrong_FailsAndSaysWhich(string good, string bad, string message)
    {
        using Mosquitto broker = SecureBroker();

        Assert.Contains(message, Failure(broker, Keys.Replace(good, bad, StringComparison.Ordinal)), StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData("broker.example", 1, "certificate is not made out to 127.0.0.1")]
    [InlineData("127.0.0.1", -1, "certificate has expired")]
    public void Open_TrustedAuthorityButUnfitCertificate_Fails(string host, int daysLeft, string message)
    {
        using Mosquitto broker = SecureBroker(host, daysLeft);

        Assert.Contains(message, Failure(broker, Keys), StringComparison.Ordinal);
    }

    [SkippableTheory]
    [InlineData("ca.crt", "absent.crt", "broker.ca: there is no file")]
    [InlineData("ca.crt", "fleet.json", "fleet.json is not a certificate")]
    [InlineData("client.key", "stranger.key", "stranger.key is not the unencrypted PEM key of broker.cert")]
    public void BrokerAccess_UnusableFile_IsBadInput(string good, string bad, string message)
    {
        using Mosquitto broker = SecureBroker();

        InvalidDataException error = Assert.Throws<InvalidDataException>(() => Failure(broker, Keys.Replace(good, bad, StringComparison.Ordinal)));

        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    private static string? Failure(Mosquitto broker, string keys)
    {
        string path = PlantFolder.Write(broker, TwoUnits.Json(), keys);
        using var link = new MqttLink(new BrokerAccess(PlantConfig.Read(File.ReadAllBytes(path), path).Broker, path));
        link.Open("test", "will", "offline", (_, _, _, _) => { });
        SpinWait.SpinUntil(() => link.State != LinkState.Opening, ChildProcess.Patience);
        return link.Failure;
    }

    private static Mosquitto SecureBroker(string host = "127.0.0.1", int daysLeft = 1) => new(Outside.Program("mosquitto"), folder =>
    {
        using var authority = new Authority(folder, "ca");
        using var other = new Authority(folder, "other");
        authority.Issue("server", host, daysLeft);
        authority.Issue("client", "client.example");
        other.Issue("stranger", "client.example");
        string In(string file) => Path.Combine(folder, file);
        using var passwd = new ChildProcess(Outside.Program("mosquitto_passwd"), "-b", "-c", In("passwords"), "plant", Password);
        Assert.Equal(0, passwd.WaitForExitCode());
        return $"cafile {In("ca.crt")}\ncertfile {In("server.crt")}\nkeyfile {In("server.key")}\nrequire_certificate true\npassword_file {In("passwords")}";
    });
}
