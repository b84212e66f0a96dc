using System.Globalization;
using Basepoint.Budget.Bench;
using Basepoint.Budget.Metering;
using Basepoint.Model;
using Basepoint.Numerics;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Basepoint.Tests.Budget;

/// <summary>The device throws on a division by zero, and so does the metered core. A desktop would carry on with infinity.</summary>
public sealed class DeviceArithmeticTests
{
    private const int Fleets = 500;

    private static readonly string[] Solvers = ["auto", "exact", "gwo", "mfo-bat"];
    private static readonly string[] Objectives = ["fuel", "fuel", "loss", "emission", "combined"];
    private static readonly string[] Telemetry = ["", "", "", "", ",\"mode\":\"off\"", ",\"mode\":\"manual\"", ",\"mode\":\"swing\"", ",\"rampUpMwPerH\":0,\"rampDownMwPerH\":0"];

    [Fact]
    public void Cycles_OnFleetsFullOfZeros_NeverDivideByZero() => Assert.InRange(MeteredCore.Run(RunDegenerateFleets, 1), Fleets, int.MaxValue);

    [Fact]
    public void EachDivision_InTheMeteredCore_IsChecked()
    {
        using var core = ModuleDefinition.ReadModule(new MemoryStream(InstrumentedImage.Instance.Bytes));
        Instruction[] divisions = [.. core.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody)
            .SelectMany(method => method.Body.Instructions).Where(instruction => instruction.OpCode == OpCodes.Div)];

        Assert.NotEmpty(divisions);
        Assert.All(divisions, division => Assert.Equal(nameof(Tally.Dividing), ((MethodReference)division.Previous.Operand).Name));
        Assert.Throws<DivideByZeroException>(() => Tally.Dividing(-0.0));
    }

    /// <returns>How many cycles gave a dispatch.</returns>
    private static int RunDegenerateFleets(int seed)
    {
        var random = new SeededRandom(seed);
        int dispatches = 0;
        for (int index = 0; index < Fleets; index++)
        {
            string objective = Pick(random, Objectives);
            string text = Case(random, objective == "loss" || random.Next(3) == 0);
            string settings = $"solver = {Pick(random, Solvers)}\nobjective = {objective}\ncycleMs = 60000\n{(objective == "combined" ? "emissionPrice = NOx=2" : "")}";
            try
            {
                dispatches += Run(random, Cases.FromJson(text), settings);
            }
            catch (DivideByZeroException fault)
            {
                Assert.Fail($"{fault}\n{settings}\n{text}");
            }
        }

        return dispatches;
    }

    private static int Run(SeededRandom random, Fleet fleet, string settings)
    {
        var plant = new BenchPlant(fleet, settings);
        fleet.MinMw.CopyTo(plant.MeterMw, 0);
        plant.Start(0);
        int dispatches = 0;
        for (int phase = 0; phase < 4; phase++)
        {
            double demandMw = Pick(random, [0, fleet.MinMw.Sum(), fleet.MaxMw.Sum(), fleet.MaxMw.Sum() / 2, 50]);
            string[] fields = [.. fleet.Ids.Select(_ => Pick(random, Telemetry))];
            for (int cycle = 0; cycle < 8; cycle++)
            {
                plant.SendDemand(demandMw);
                for (int unit = 0; unit < fields.Length; unit++)
                {
                    plant.SendTelemetry(unit, fields[unit]);
                }

                plant.Decide();
                dispatches += plant.Outcome.HasDispatch ? 1 : 0;
            }
        }

        return dispatches;
    }

    private static string Case(SeededRandom random, bool withLosses)
    {
        int[] units = [.. Enumerable.Range(0, 1 + random.Next(4))];
        double own = Pick(random, [0, 1e-4]);
        string rows = string.Join(',', units.Select(row => $"[{string.Join(',', units.Select(column => (row == column ? own : 0).ToString(CultureInfo.InvariantCulture)))}]"));
        string losses = withLosses ? $",\"losses\":{{\"b\":[{rows}],\"b00\":0.1}}" : "";
        return $$"""{"format":1,"name":"zeros","reserveMw":{{Pick(random, [0, 0, 20])}},"units":[{{string.Join(',', units.Select(unit => Unit(random, unit)))}}]{{losses}}}""";
    }

    private static string Unit(SeededRandom random, int unit)
    {
        (int minMw, int maxMw) = Pick(random, [(0, 100), (0, 100), (20, 100), (50, 50), (0, 0)]);
        string zones = maxMw < 100 ? "" : Pick(random, ["", "", "\"zonesMw\":[[40,60]],", "\"zonesMw\":[[20,50],[50,100]],"]);
        string ramps = Pick(random, ["", "\"rampUpMwPerH\":600,\"rampDownMwPerH\":600,", "\"maxReserveMw\":0,"]);
        string cost = Pick(random, ["", "\"c1\":10", "\"c1\":10,\"c2\":0.01", "\"c1\":10,\"c2\":-0.01", "\"c3\":0.001", "\"valveAmplitude\":50,\"valveFrequency\":0.1", "\"c1\":10,\"valveAmplitude\":50"]);
        string emission = Pick(random, ["", "\"c1\":1", "\"expAmplitude\":1", "\"expAmplitude\":1,\"expRate\":0.02"]);
        return $"{{\"id\":\"U{unit}\",\"minMw\":{minMw},\"maxMw\":{maxMw},{zones}{ramps}{(unit == 1 ? "\"mayStop\":true," : "")}"
            + $"\"fuels\":[{{\"fromMw\":{minMw},\"toMw\":{maxMw},\"cost\":{{{cost}}},\"emissions\":{{\"NOx\":{{{emission}}}}}}}]}}";
    }

    private static T Pick<T>(SeededRandom random, T[] choices) => choices[random.Next(choices.Length)];
}
