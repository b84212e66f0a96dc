using Basepoint.Formats;
using nanoFramework.TestFramework;

namespace Basepoint.DeviceTests;

/// <summary>The advice as it is published, while the load falls and comes back.</summary>
[TestClass]
public static class AdviceTests
{
    private const string Fleet = """
        {"format":1,"name":"pair","units":[
        {"id":"A","minMw":20,"maxMw":200,"fuels":[{"fromMw":20,"toMw":200,"cost":{"c0":100,"c1":10}}]},
        {"id":"B","minMw":10,"maxMw":100,"mayStop":true,"startCost":30,"minRunMinutes":1,"minRestMinutes":1,
        "fuels":[{"fromMw":10,"toMw":100,"cost":{"c0":50,"c1":12}}]}]}
        """;

    [TestMethod]
    public static void Auto_OverAFallAndARise_AdvisesAStopAndAStart() => Run("auto");

    [TestMethod]
    public static void Gwo_OverAFallAndARise_AdvisesAStopAndAStart() => Run("gwo");

    private static void Run(string solver)
    {
        var plant = new PairPlant(Fleet, "solver = " + solver, 110, 10);
        ExpectAdvice("", plant.Run(120, cycles: 29));
        for (int cycle = 0; cycle < 600 && plant.Outcome.Advice!.Count == 0; cycle++)
        {
            plant.Run(120);
        }

        ExpectAdvice("{\"unit\":\"B\",\"action\":\"stop\",\"savingPerHour\":70}", plant);

        plant.FieldsOfB = ",\"mode\":\"off\"";
        ExpectAdvice("", plant.Run(120));

        // B rests for a minute, which is 30 cycles.
        ExpectAdvice("", plant.Run(230, cycles: 29));
        ExpectAdvice("{\"unit\":\"B\",\"action\":\"start\",\"savingPerHour\":0}", plant.Run(230));
    }

    private static void ExpectAdvice(string entries, PairPlant plant)
    {
        JsonWriter state = plant.Bench.Controller.StateJson;
        Expect.Holds("\"advice\":[" + entries + "]", Utf8.Decode(state.Bytes, 0, state.Length));
    }
}
