using Basepoint.Model;
using Basepoint.Numerics;
using nanoFramework.TestFramework;

namespace Basepoint.DeviceTests;

/// <summary>Each of these needs more digits than the ESP32's System.Math has.</summary>
[TestClass]
public static class ArithmeticTests
{
    [TestMethod]
    public static void Limits_OfDecimalsThatNoFloatHolds_AreExact()
    {
        Expect.Near(152.3, Real.Max(152.3, 1), 0);
        Expect.Near(160.1, Real.Min(160.1, 170.2), 0);
        Expect.Near(170.2, Real.Abs(-170.2), 0);
        Expect.Near(-16777219, Real.Floor(-16777218.5), 0);
    }

    [TestMethod]
    public static void Functions_AtKnownPoints_HaveDoublePrecision()
    {
        Expect.Near(1.4142135623730951, Real.Sqrt(2), 1e-15);
        Expect.Near(1.0 / 3e20, Real.Sqrt(1.0 / 9e40), 1e-35);
        Expect.Near(0.8414709848078965, Real.Sin(1), 1e-15);
        Expect.Near(-0.5063656411097588, Real.Sin(100), 1e-14);
        Expect.Near(22026.465794806718, Real.Exp(10), 1e-10);
        Expect.Near(4.5399929762484854e-5, Real.Exp(-10), 1e-18);
    }

    [TestMethod]
    public static void FuelCost_WithAValvePoint_HasDoublePrecision()
    {
        Fleet fleet = Fleets.Read(Fleets.Sinha13);

        // 550 + 8.1 · 100 + 0.00028 · 100² + |300 · sin(−3.5)|
        Expect.Near(1468.034968306886, fleet.FuelCost(0, 100), 1e-10);
    }

    [TestMethod]
    public static void Random_FromOneSeed_RepeatsAndFillsItsRange()
    {
        var first = new SeededRandom(7);
        var second = new SeededRandom(7);
        double sum = 0;
        for (int draw = 0; draw < 1000; draw++)
        {
            double value = first.NextDouble();
            Expect.Near(value, second.NextDouble(), 0);
            Expect.Near(0.5, value, 0.5);
            sum += value;
        }

        Expect.Near(500, sum, 30);
    }
}
