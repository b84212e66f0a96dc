using System.Text.Json;
using Basepoint.Tests.Plant.Rig;

namespace Basepoint.Tests.Plant;

/// <summary>The loop through the executable and a real Mosquitto.</summary>
public sealed class ServeTests
{
    [SkippableFact]
    public void Serve_FromFarOff_KeepsBalanceAndRampsAcrossAZoneAndSettlesAtTheOptimum()
    {
        using var plant = new ServedPlant(TwoUnits.Json(TwoUnits.Ramp(2, 0.05) + "\"initialMw\": 100, \"zonesMw\": [[140, 160]],"));
        (plant.OutputsMw["A"], plant.OutputsMw["B"]) = (130, 70);

        plant.SettleAt(("A", 166.667), ("B", 33.333));

        double[] pathOfA = [130, .. plant.Sent.Select(cycle => cycle["A"])];
        Assert.Equal(132, pathOfA[1]);
        Assert.All(pathOfA.Zip(pathOfA.Skip(1)), step => Assert.InRange(step.Second - step.First, 0, 2.000001));
        Assert.All(plant.Sent, cycle => Assert.Equal(200, cycle.Values.Sum(), 1e-5));
        Assert.Equal(("ok", 2516.67), (plant.Text("status"), Math.Round(plant.Number("fuelCost"), 2)));
        using var latecomer = new Site(plant.Broker.Port);
        Assert.Equal(["connection", "fleet", "settings", "state"], latecomer.History.Where(heard => heard.Retained).Select(heard => heard.Topic).Order());
    }

    [SkippableFact]
    public void Serve_DemandsAndModes_GiveTheWorkedResults()
    {
        using var plant = new ServedPlant(TwoUnits.Json());

        plant.DemandMw = 320;
        plant.SettleAt(("A", 200), ("B", 100));
        Assert.Equal((20, "capacity"), (plant.Number("shortfallMw"), plant.Text("reason")));

        plant.DemandMw = 25;
        plant.SettleAt(("A", 20), ("B", 10));
        Assert.Equal((-5, "minimum"), (plant.Number("shortfallMw"), plant.Text("reason")));

        (plant.DemandMw, plant.Says["B"]) = (200, """{"mw":60,"mode":"manual"}""");
        plant.SettleAt(("A", 140));
        Assert.Equal(2538, plant.Number("fuelCost"), 1e-3);

        plant.Says["B"] = """{"mw":60,"mode":"swing"}""";
        plant.SettleAt(("A", 166.667));

        (plant.DemandMw, plant.Says["B"]) = (150, "0");
        plant.SettleAt(("A", 150));
        Assert.True(plant.UnitState("B") == "off" && plant.HasAlarm("off"));

        (plant.DemandMw, plant.Says["A"], plant.Says["B"]) = (200, """{"mw":150,"maxMw":150}""", "50");
        plant.SettleAt(("A", 150), ("B", 50));
        Assert.Equal(2525, plant.Number("fuelCost"), 1e-3);
    }

    [SkippableFact]
    public void Serve_StuckUnitThenSilentMeter_AreAlarmedAndTheOtherTakesTheRest()
    {
        using var plant = new ServedPlant(TwoUnits.Json(), "followAfterS = 0.2");

        plant.Says["A"] = "110";
        plant.CycleUntil(() => plant.UnitState("A") == "not-following" && plant.OutputsMw["B"] == 90);
        Assert.True(plant.HasAlarm("not-following"));

        plant.Says.Remove("A");
        plant.Says["B"] = """{"mw":40}""";
        plant.Cycle();
        plant.Says["B"] = "";
        Assert.True(plant.Site.Command("""{"id":"c1","set":{"staleAfterS":0.5,"followAfterS":30}}""").GetProperty("ok").GetBoolean());
        plant.SettleAt(("A", 160));
        Assert.True(plant.UnitState("B") == "stale" && plant.HasAlarm("stale"));
    }

    [SkippableFact]
    public void Serve_BadFleetAndBadMeter_AreRefusedAndTheOldFleetRunsOn()
    {
        using var plant = new ServedPlant(TwoUnits.Json());
        plant.SettleAt(("A", 166.667), ("B", 33.333));

        JsonElement ack = plant.Site.Command($$"""{"id":"c1","fleet":{{TwoUnits.Json().Replace("\"B\"", "\"A\"", StringComparison.Ordinal)}}}""");
        plant.Says["B"] = "NaN";
        plant.CycleUntil(() => plant.HasAlarm("bad-input"));

        Assert.False(ack.GetProperty("ok").GetBoolean());
        Assert.Contains("A", ack.GetProperty("reason").GetString(), StringComparison.Ordinal);
        plant.SettleAt(("A", 166.667), ("B", 33.333));
    }

    [SkippableFact]
    public void Serve_MeterInKilowattsOnAGatewaysTopic_IsUsed()
    {
        using var plant = new ServedPlant(TwoUnits.Json(), "powerUnit = kW\nunit.B.topic = gateway/7/power\nunit.B.mode = manual");
        (plant.DemandMw, plant.Says["B"]) = (200_000, "");
        plant.Cycle();

        plant.Site.Publish("/gateway/7/power", "60000");

        plant.SettleAt(("A", 140));
        Assert.Equal(140_000, plant.Site.History.Last(heard => heard.IsSetpoint).Json.GetProperty("kw").GetDouble(), 1e-2);
    }

    [SkippableFact]
    public void Serve_SecondController_StandsByAndTakesOverWithoutAJump()
    {
        using var plant = new ServedPlant(TwoUnits.Json(TwoUnits.Ramp(0.01, 0.05)), "staleAfterS = 0");
        plant.CycleUntil(() => plant.Sent.Count > 0);

        // A longer cycle listens for longer, so that a busy machine's pause is not taken for the first one's death.
        File.WriteAllText(plant.ConfigPath, File.ReadAllText(plant.ConfigPath).Replace("cycleMs = 50", "cycleMs = 400", StringComparison.Ordinal));
        using ChildProcess second = PlantFolder.Serve(plant.ConfigPath);
        plant.CycleUntil(() => plant.HasAlarm("duplicate") && plant.Site.History.Any(heard => heard.Topic == "standby"));
        string first = plant.State.GetProperty("bootId").ToString();
        plant.Serve.Kill();
        plant.CycleUntil(() => plant.State.GetProperty("bootId").ToString() != first && plant.Text("status") == "ok");

        Assert.Equal(plant.Sent[^2]["A"], plant.Sent[^1]["A"], 0.09);
        Assert.Equal("online", plant.Site.History.Last(heard => heard.Topic == "connection").Text);
    }

    [SkippableFact]
    public void Serve_Sigterm_SaysOfflineAndLeavesAWholeRecord()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no POSIX signals");
        using var plant = new ServedPlant(TwoUnits.Json(), record: true);
        plant.SettleAt(("A", 166.667), ("B", 33.333));

        plant.Serve.Signal("TERM");

        Assert.Equal(0, plant.Serve.WaitForExitCode());
        plant.Site.Until(heard => heard is { Topic: "connection", Text: "offline" });
        string[][] rows = [.. File.ReadLines(plant.RecordPath).Select(line => line.Split(','))];
        Assert.Equal(plant.Site.History.Count(heard => heard.Topic == "state"), rows.Length - 1);
        Assert.StartsWith("166.66", rows[^1][Array.IndexOf(rows[0], "unit.A.setpointMw")], StringComparison.Ordinal);
    }
}
