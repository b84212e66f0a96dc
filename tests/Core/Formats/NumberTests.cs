using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;
using Basepoint.Formats;

namespace Basepoint.Tests.Formats;

/// <summary>The core's number text, against .NET's.</summary>
public class NumberTests
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    [Theory]
    [InlineData("160.1")]
    [InlineData("9007199254740993")]
    [InlineData("9007199254740992.5000000000000000000001")]
    [InlineData("1e23")]
    [InlineData("0.99999999999999994")]
    [InlineData("0.99999999999999995")]
    [InlineData("1.7976931348623158e308")]
    [InlineData("1.7976931348623159e308")]
    [InlineData("2.2250738585072011e-308")]
    [InlineData("2.4703282292062327e-324")]
    [InlineData("2.4703282292062328e-324")]
    [InlineData("1e-99999999999999")]
    [InlineData("0e99999999999999")]
    [InlineData("1e99999999999999")]
    public void Parse_HardCase_IsDotNetsDouble(string text) => AssertParsesLikeDotNet(text);

    [Fact]
    public void Parse_RandomDigits_IsDotNetsDouble()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 40_000; trial++)
        {
            string digits = new(random.GetItems<char>(trial % 5 == 0 ? "0009" : "0123456789", random.Next(1, 26)));
            int exponent = trial % 21 == 0 ? random.Next(-350, 320) : random.Next(-12, 12);
            AssertParsesLikeDotNet(digits.Insert(random.Next(digits.Length + 1), ".") + "e" + exponent.ToString(Invariant));
        }
    }

    [Fact]
    public void Parse_OnAndBesideHalfwayPoints_IsDotNetsDouble()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 1500; trial++)
        {
            int twos = trial % 3 == 0 ? random.Next(-1075, 970) : random.Next(-70, 10);
            BigInteger odd = (2 * random.NextInt64(1L << 52, 1L << 53)) + 1;
            int padding = trial % 50 == 0 ? 900 : 3;
            BigInteger halfway = (twos < 0 ? odd * BigInteger.Pow(5, -twos) : odd << twos) * BigInteger.Pow(10, padding);
            foreach (int nudge in new[] { -1, 0, 1 })
            {
                AssertParsesLikeDotNet(string.Create(Invariant, $"{halfway + nudge}e{Math.Min(twos, 0) - padding}"));
            }
        }
    }

    [Fact]
    public void Parse_RandomCharacters_AcceptsWhatDotNetDoes()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 100_000; trial++)
        {
            AssertParsesLikeDotNet(new string(random.GetItems<char>("00123..eE+-, x", random.Next(8))));
        }
    }

    [Fact]
    public void Format_RandomDouble_IsJsonThatReadsBack()
    {
        var random = new Random(4);
        double[] edges = [0, double.MaxValue, double.MinValue, double.Epsilon, 1e15, 1e16, 1e22, 1e23, 1e-7, 0.1 + 0.2];
        IEnumerable<double> values = Enumerable.Range(0, 12_000).Select(trial =>
            trial % 6 == 0 ? BitConverter.Int64BitsToDouble(random.NextInt64(0x7FFL << 52)) : Math.Round(Scattered(random), trial % 16) + (trial % 2 * Scattered(random)));
        foreach (double value in edges.Concat(values))
        {
            string text = NumberText.Format(value);
            Assert.Equal(value, JsonSerializer.Deserialize<double>(text));
            Assert.InRange(text.Length, 1, JsonWriter.NumberBytes);
        }
    }

    [Theory]
    [InlineData(160.1, "160.1")]
    [InlineData(-0.000017, "-0.000017")]
    [InlineData(1200, "1200")]
    [InlineData(-0.0, "0")]
    [InlineData(1e18, "1e18")]
    [InlineData(2.5e-30, "2.5e-30")]
    public void Format_TypedNumber_KeepsItsSpelling(double value, string text) => Assert.Equal(text, NumberText.Format(value));

    [Theory]
    [InlineData(151, "151")]
    [InlineData(500.0 / 3, "166.666667")]
    [InlineData(-0.0004, "-0.0004")]
    [InlineData(-0.0000004, "0")]
    [InlineData(-0.0, "0")]
    [InlineData(9.9999996, "10")]
    [InlineData(-999.9999996, "-1000")]
    [InlineData(1000005.000001, "1000005.000001")]
    [InlineData(-2500000000.25, "-2500000000.25")]
    [InlineData(1e30, "1e30")]
    [InlineData(double.NaN, "null")]
    [InlineData(double.NegativeInfinity, "null")]
    public void Rounded_Value_HasUpToSixDecimals(double value, string text)
    {
        var writer = new JsonWriter(0);
        writer.Number("x:"u8.ToArray(), value);

        Assert.Equal(text, NumberText.Rounded(value));
        Assert.Equal("x:" + text, Encoding.UTF8.GetString(writer.ToArray()));
    }

    [Fact]
    public void Rounded_RandomValue_IsWithinHalfAMillionth()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 50_000; trial++)
        {
            double value = Scattered(random);
            string text = NumberText.Rounded(value);
            decimal shown = decimal.Parse(text, Invariant);

            Assert.Equal(shown.ToString("0.######", Invariant), text);
            Assert.InRange(shown - decimal.Parse(value.ToString("F15", Invariant), Invariant), -0.00000050001m, 0.00000050001m);
        }
    }

    private static double Scattered(Random random) => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 10));

    private static void AssertParsesLikeDotNet(string text)
    {
        bool valid = double.TryParse(text, NumberStyles.Float, Invariant, out double expected) && double.IsFinite(expected);
        bool parsed = NumberText.TryParse(text, out double actual);
        if (valid != parsed || (valid && BitConverter.DoubleToInt64Bits(expected + 0.0) != BitConverter.DoubleToInt64Bits(actual)))
        {
            Assert.Fail($"\"{text}\": .NET gives {valid} {expected:R}, the core {parsed} {actual:R}");
        }
    }
}
