using Basepoint.Tests.Plant.Rig;

namespace Basepoint.Tests.Plant;

public sealed class KillTests
{
    [SkippableFact]
    public void Serve_BrokerKilledAndRestarted_SendsItNoOldSetpoint()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no POSIX signals");

        Assert.Equal(0, Kills.OfBroker(Outside.Program("mosquitto"), times: 3));
    }

    [SkippableFact]
    public void Serve_KilledWhileStoring_KeepsAllThatItAcknowledged() =>
        Assert.Equal(0, Kills.OfController(Outside.Program("mosquitto"), times: 3).Lost);
}
