using System.Text.Json;
using Basepoint.Formats;
using Basepoint.Runtime;

namespace Basepoint.Tests.Runtime;

public class CommandTests
{
    private readonly Site site = new();

    [Fact]
    public void Set_ControlMode_IsAcknowledgedAfterTheSettingsAndActsInTheNextCycle()
    {
        Node node = site.Run("");
        site.ExpectSetpoints(null, null);
        Assert.Equal(166.666667, site.Unit("A").GetProperty("setpointMw").GetDouble(), 5);

        site.Accept("""{"id":"c1","by":"Zoë \"<b>\"","set":{"controlMode":"control"}}""");

        Assert.Equal([Site.Root + "settings", Site.Root + "ack"], site.Latest.Select(message => message.Topic));
        Assert.Equal(("""{"id":"c1","ok":true,"by":"Zoë \"<b>\""}""", true, false), (site.Latest[1].Text, site.Latest[1].AtLeastOnce, site.Latest[1].Retain));
        Assert.Equal("control", site.Settings.GetProperty("controlMode").GetString());
        Assert.EndsWith("accepted: controlMode = control", node.Lines[^1]);
        site.Cycle().ExpectSetpoints(166.667, 33.333);
    }

    [Theory]
    [InlineData("""{"id":"c1","unit":"B","set":{"mode":"manual","mw":60}}""")]
    [InlineData("""{"set":{"kw":60000,"mode":"manual"},"unit":"B","id":1}""")]
    [InlineData("""{"id":"c1","set":{"unit.B.mode":"manual","unit.B.mw":60}}""")]
    public void Set_UnitToManual_HoldsUntilNullRestoresTheDefault(string command)
    {
        site.Run();
        site.OutputMw["B"] = 60;

        site.Accept(command);
        site.Cycle().ExpectSetpoints(140, null);
        Assert.Equal(60, site.Settings.GetProperty("unit.B.mw").GetDouble());

        site.Accept("""{"id":"c2","unit":"B","set":{"mode":null,"mw":null}}""");
        site.Cycle().ExpectSetpoints(166.667, 33.333);
        Assert.False(site.Settings.TryGetProperty("unit.B.mode", out _));
    }

    [Fact]
    public void Set_NullForAKeyOfTheFile_RestoresTheDefaultAndNotTheFilesValue()
    {
        site.Run(Site.Control + "unit.B.mode = manual");

        site.Accept("""{"id":"c1","unit":"B","set":{"mode":null}}""");

        site.Cycle().ExpectSetpoints(166.667, 33.333);
    }

    [Fact]
    public void Set_ThePublishedSettings_IsAcceptedAndChangesNothing()
    {
        site.Run("unit.A.costFactor = 1.25\nunit.B.mode = swing\nunit.B.marginMw = 5\nstaleAfterS = 0.35\nseed = -4");
        string published = site.Settings.GetRawText();

        site.Accept($$"""{"id":"c1","set":{{published}}}""");

        Assert.Equal(published, site.Settings.GetRawText());
    }

    [Theory]
    [InlineData("""{"id":"c1","set":{"dwellS":1,"cycleMs":49}}""", "cycleMs must be a whole number from 50 to 3600000, not \"49\"")]
    [InlineData("""{"id":"c1","set":{"cycleMs":100.5}}""", "cycleMs must be a whole number")]
    [InlineData("""{"id":"c1","set":{"cycleMs":"100"}}""", "\"cycleMs\" must be a number")]
    [InlineData("""{"id":"c1","set":{"solver":["gwo"]}}""", "\"solver\" must be text")]
    [InlineData("""{"id":"c1","set":{"solver":"bat"}}""", "solver must be auto, exact, gwo or mfo-bat")]
    [InlineData("""{"id":"c1","set":{"objective":"loss"}}""", "needs a case with losses")]
    [InlineData("""{"id":"c1","set":{"telemetry":"none","demandFrom":"generation"}}""", "needs the meters")]
    [InlineData("""{"id":"c1","set":{"cylceMs":100}}""", "unknown key \"cylceMs\"; did you mean \"cycleMs\"?")]
    [InlineData("""{"id":"c1","set":{"broker.password":"x"}}""", "\"broker.password\" can be set only in nf.config")]
    [InlineData("""{"id":"c1","set":{"dwellS":1,"dwellS":2}}""", "\"dwellS\" is given twice")]
    [InlineData("""{"id":"c1","unit":"B","set":{"topic":"x"}}""", "can be set only in nf.config")]
    [InlineData("""{"id":"c1","unit":"B","set":{"cycleMs":100}}""", "unknown key \"unit.B.cycleMs\"")]
    [InlineData("""{"id":"c1","unit":"B","set":{"mw":201}}""", "unit.B.mw must be a number from 0 to 200")]
    [InlineData("""{"id":"c1","unit":"B","set":{"mode":"on"}}""", "auto, manual, swing or off")]
    [InlineData("""{"id":"c1","unit":"b","set":{"mode":null}}""", "the fleet has no unit \"b\"; did you mean \"B\"?")]
    [InlineData("""{"sett":{},"id":"c1"}""", "unknown field \"sett\"; did you mean \"set\"?")]
    [InlineData("""{"id":"c1"}""", "either set or fleet")]
    [InlineData("""{"id":"c1","set":{},"fleet":{}}""", "either set or fleet")]
    [InlineData("""{"id":"c1","set":{"dwellS":1}} x""", "not valid JSON")]
    [InlineData("""{"id":"c1","set":{"dwellS":1""", "not valid JSON")]
    [InlineData("""{"id":"c1","set":{"dwellS":NaN}}""", "not valid JSON")]
    [InlineData("""{"id":"c1","fleet":{"a":[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]}}""", "limit of 16")]
    public void Command_Bad_IsRefusedWithItsIdAndChangesNothing(string command, string reason)
    {
        Node node = site.Run();
        string before = site.Settings.GetRawText();

        Assert.Contains(reason, site.Refuse(command));

        Assert.Equal("c1", Assert.Single(site.Latest).Json.GetProperty("id").GetString());
        Assert.Empty(node.Store.Records);
        site.Cycle().ExpectSetpoints(166.667, 33.333);
        Assert.Equal(["bad-input"], site.Alarms);
        site.Accept("""{"id":"c1","set":{}}""");
        Assert.Equal(before, site.Settings.GetRawText());
    }

    [Theory]
    [InlineData("""{"set":{"dwellS":1}}""")]
    [InlineData("""{"id":"","set":{"dwellS":1}}""")]
    [InlineData("[]")]
    public void Command_WithoutAnId_IsRefusedWithANullOne(string command)
    {
        site.Run();

        site.Refuse(command);

        Assert.Equal(JsonValueKind.Null, site.Latest[0].Json.GetProperty("id").ValueKind);
    }

    [Fact]
    public void Command_PastTheHostsLimit_IsRefusedByItsId()
    {
        site.Run();

        JsonElement ack = site.Command($$"""{"id":"big","fleet":{{Site.Fleet(new string(' ', 20_000))}}}""");

        Assert.Equal("""{"id":"big","ok":false,"reason":"the command is larger than the limit of 20000 bytes"}""", ack.GetRawText());
    }

    [Theory]
    [InlineData(15, 15)]
    [InlineData(16, 100)]
    public void Command_Repeated_IsNotAppliedAgainWhileAmongTheLast16(int laterCommands, double dwellS)
    {
        const string First = """{"id":"first","set":{"dwellS":100}}""";
        Node node = site.Run();
        site.Accept(First);
        for (int later = 1; later <= laterCommands; later++)
        {
            site.Accept($$$"""{"id":"c{{{later}}}","set":{"dwellS":{{{later}}}}}""");
        }

        site.Kill(node);
        site.Run(store: node.Store);
        site.Accept(First);

        Assert.Equal(dwellS, site.Settings.GetProperty("dwellS").GetDouble());
        Assert.Contains("another payload", site.Refuse("""{"id":"first","set":{"dwellS":101}}"""));
    }

    [Fact]
    public void Command_ReplayedAsRetained_IsIgnored()
    {
        site.Send("command", """{"id":"c1","set":{"controlMode":"control"}}""", retain: true);

        site.Run("");

        site.ExpectSetpoints(null, null);
        Assert.DoesNotContain(site.Broker.Log, message => message.Topic == Site.Root + "ack");
    }

    [Fact]
    public void Commands_FloodWhileListening_AreAnsweredInOrderUpToTheQueuesLimitAndTheRestCounted()
    {
        site.Start();
        for (int id = 0; id < 1000; id++)
        {
            site.Send("command", $$$"""{"id":{{{id}}},"set":{}}""");
        }

        site.Cycle(3);

        int[] answered = [.. site.Latest.Where(message => message.Topic == Site.Root + "ack").Select(ack => ack.Json.GetProperty("id").GetInt32())];
        Assert.InRange(answered.Length, 100, CommandQueue.MaxWaiting);
        Assert.Equal(Enumerable.Range(0, answered.Length), answered);
        Assert.Equal(1000 - answered.Length, site.State.GetProperty("badInputs").GetInt32());
    }

    [Fact]
    public void Fleet_NamesAUnitTwice_IsRefusedAndTheOldRunsOn()
    {
        site.Run();

        Assert.Matches("^fleet: line .*A", site.Refuse($$"""{"id":"c1","fleet":{{Site.Fleet(idOfB: "A")}}}"""));

        site.Cycle().ExpectSetpoints(166.667, 33.333);
    }

    [Fact]
    public void Fleet_New_IsPublishedAndRunsAtOnceFromTheLastReadingsAndLiveLimits()
    {
        Node node = site.Run();
        site.Send("unit/A/telemetry", """{"mw":150,"maxMw":150.5}""");
        site.DemandMw = null;
        site.OutputMw.Clear();
        string fleet = Site.Fleet("\"rampUpMwPerH\":1800,");

        site.Accept($$"""{"id":"c1","fleet":{{fleet}}}""");

        Assert.Equal(CaseWriter.Write(Cases.FromJson(fleet), false), site.Broker.Retained[Site.Root + "fleet"].Payload);
        site.Cycle().ExpectSetpoints(150.5, 49.5);
        Assert.Equal(node.Controller.CycleNumber, site.State.GetProperty("cycle").GetInt64());
    }

    [Fact]
    public void Fleet_New_RampsOnFromTheLastSetpointsThoughTheMetersLag()
    {
        string fleet = Site.Fleet("\"rampUpMwPerH\":1800,");
        site.Run(fleet: fleet);
        site.OutputMw.Clear();
        site.Cycle(3).ExpectSetpoints(154, 46);

        site.Accept($$"""{"id":"c1","fleet":{{fleet}}}""");

        site.Cycle().ExpectSetpoints(155, 45);
    }

    [Fact]
    public void Fleet_WithoutAUnit_ForgetsItsOverridesAndHearsTheNewUnit()
    {
        site.Run();
        site.Accept("""{"id":"c1","unit":"B","set":{"mode":"off"}}""");

        site.Accept($$"""{"id":"c2","fleet":{{Site.Fleet(idOfB: "C")}}}""");
        site.OutputMw.Remove("B");
        site.OutputMw["C"] = 40;
        site.Cycle();
        Assert.Equal(40, site.Unit("C").GetProperty("measuredMw").GetDouble());

        site.Accept($$"""{"id":"c3","fleet":{{Site.Fleet()}}}""");
        Assert.False(site.Settings.TryGetProperty("unit.B.mode", out _));
    }

    [Fact]
    public void Fleet_DoesNotFit_IsRefusedBeforeAnythingIsStored()
    {
        Node node = site.Run();
        string command = $$"""{"id":"c1","fleet":{{Site.Fleet(idOfB: "C")}}}""";

        node.CaseVeto = _ => new byte[int.MaxValue].ToString();
        Assert.Contains("does not fit", site.Refuse(command));
        node.CaseVeto = census => $"{census.UnitCount} units are too many";
        Assert.Equal("2 units are too many", site.Refuse(command));

        Assert.Empty(node.Store.Records);
        site.Cycle().ExpectSetpoints(166.667, 33.333);
    }
}
