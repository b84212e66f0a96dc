using System.Net;
using System.Net.NetworkInformation;
using Basepoint.Plant.Running;

namespace Basepoint.Tests.Plant;

public sealed class EmbeddedBrokerTests
{
    [Fact]
    public void Start_PortTaken_TakesAnotherOnlyIfAllowed()
    {
        using var first = EmbeddedBroker.Start(0, orAnyFree: false);

        using var second = EmbeddedBroker.Start(first.Port, orAnyFree: true);

        Assert.NotEqual(first.Port, second.Port);
        Assert.Contains($"port {first.Port}", Assert.Throws<IOException>(() => EmbeddedBroker.Start(first.Port, orAnyFree: false)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Start_Always_ListensOnLoopbackAlone()
    {
        using var broker = EmbeddedBroker.Start(0, orAnyFree: false);

        IPEndPoint listener = Assert.Single(IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners(), listener => listener.Port == broker.Port);

        Assert.Equal(IPAddress.Loopback, listener.Address);
    }
}
