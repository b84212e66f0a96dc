using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Devices;
using Basepoint.Runtime;

namespace Basepoint.Tests.Runtime;

public sealed class HostingTests
{
    [Fact]
    public void DispatchController_OnAUsersHost_DispatchesAndStops()
    {
        var site = new Site();
        List<string> log = [];
        var controller = new DispatchController(Site.Head + Site.Control + "telemetry = none", Cases.FromJson(Site.Fleet()), site.Clock, new FakeLink(site.Broker), new FakeStore(), log.Add);
        while (controller.CycleNumber == 0)
        {
            site.Clock.MonotonicMs += controller.Poll();
            site.Send("demand", "200");
        }

        Assert.Equal(166.666667, site.Broker.Log.Single(message => message.Topic == Site.Root + "unit/A/setpoint").Json.GetProperty("mw").GetDouble());
        Assert.True(controller.IsInCommand && log.Contains("In command"));
        controller.Stop();
        controller.Poll();
        Assert.Equal((true, "offline"), (controller.IsStopped, site.Presence));
    }

    [Fact]
    public void DispatchController_FaultyConfig_NamesTheLine()
    {
        var site = new Site();

        ConfigException fault = Assert.Throws<ConfigException>(
            () => new DispatchController(Site.Head + "cycleMs = soon", Cases.FromJson(Site.Fleet()), site.Clock, new FakeLink(site.Broker), new FakeStore(), _ => { }));

        Assert.StartsWith("nf.config: line 3: cycleMs must be", fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false, 110)]
    [InlineData(true, 101)]
    public void LostBroker_StartsAgainOnlyAPlantThatNeedsIt(bool needsBroker, double expectedMw)
    {
        var site = new Site();
        var host = new WiredHost(needsBroker);
        var config = PlantConfig.Read(System.Text.Encoding.UTF8.GetBytes(Site.Head + Site.Control + "followToleranceShare = 1"), "nf.config");
        var controller = new Controller(config, Cases.FromJson(Site.Fleet("\"rampUpMwPerH\":1800,")), site.Clock, new FakeLink(site.Broker), new FakeStore(), host);
        void RunTo(int cycle)
        {
            while (controller.CycleNumber < cycle)
            {
                site.Clock.MonotonicMs += controller.Poll();
            }
        }

        RunTo(9);
        site.Broker.Kill();
        RunTo(10);

        Assert.Equal(expectedMw, host.SetpointOfAMw);
    }

    /// <summary>A plant on wires of its own, whose meters stay at 100 MW each.</summary>
    private sealed class WiredHost(bool needsBroker) : Host, IPlantIo
    {
        private Inbox? inbox;

        public bool NeedsBroker => needsBroker;

        public double SetpointOfAMw { get; private set; }

        public override IPlantIo WirePlant(IPlantIo overBroker, Inbox inbox)
        {
            this.inbox = inbox;
            return this;
        }

        public void Collect(long nowMs)
        {
            inbox!.SetDemand(200, 0, nowMs);
            inbox.SetTelemetry(0, 100, UnitMode.Auto, nowMs);
            inbox.SetTelemetry(1, 100, UnitMode.Auto, nowMs);
        }

        public void Send(Outcome outcome, long cycle, double validForS) => SetpointOfAMw = outcome.SetpointMw[0];

        public void Forget(long nowMs) => inbox!.Clear();
    }
}
