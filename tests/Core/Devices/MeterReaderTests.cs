using System.Text;
using System.Text.Json;
using Basepoint.Control.Inputs;
using Basepoint.Devices.Mqtt;

namespace Basepoint.Tests.Devices;

public class MeterReaderTests
{
    /// <summary>A space in front keeps a message from the quick way of reading.</summary>
    [Fact]
    public void ReadTelemetry_CompactMessagesAndNearMisses_AgreeWithTheFullParser()
    {
        string[] members = [",\"mode\":\"auto\"", ",\"mode\":\"swing\"", ",\"mode\":\"fault\"", ",\"runHours\":12.5", ",\"socShare\":0.25", ",\"availableMw\":0.5", ",\"socShare\":1", ""];
        var fleet = Cases.FromJson(SiteCases.Island);
        var random = new Random(1);
        (bool, double, byte, double) Read(string text, int index)
        {
            var inbox = new Inbox(fleet, isSite: true);
            bool isTaken = new MeterReader(bareIsKw: false).ReadTelemetry(Encoding.UTF8.GetBytes(text), text.Length, index, inbox, 0);
            return (isTaken, inbox.OutputMw[index], inbox.Mode[index], inbox.Site!.Value[index]);
        }

        for (int trial = 0; trial < 20_000; trial++)
        {
            string text = "{\"mw\":" + (trial % 2 == 0 ? "0.125" : "-0.1") + string.Concat(random.GetItems(members, 2)) + "}";
            int at = random.Next(text.Length), index = random.Next(3);
            text = random.Next(3) switch { 0 => text, 1 => text.Remove(at, 1), _ => text.Insert(at, "0.-,\"e}"[random.Next(7)].ToString()) };

            Assert.Equal((text, Read(" " + text, index)), (text, Read(text, index)));
        }
    }

    [Theory]
    [InlineData("", "", false, 1)]
    [InlineData("", "", true, 1000)]
    [InlineData("{\"mw\":", "}", true, 1)]
    [InlineData("{\"mw\":", "", false, 1)]
    [InlineData("{ \"kw\": ", " }", false, 1000)]
    public void ReadDemand_NumbersAndNearMisses_AgreeWithDotNet(string before, string after, bool bareIsKw, double divisor)
    {
        const string Letters = "001234567890123456789012345678900....-e}";
        const double LargestMw = 2 * 1470;
        var random = new Random(1);
        var reader = new MeterReader(bareIsKw);
        var inbox = new Inbox(Cases.Load("gaing-6"));
        int taken = 0;
        for (int round = 0; round < 2000; round++)
        {
            string number = new(random.GetItems(Letters.AsSpan(), random.Next(19)));
            byte[] payload = Encoding.UTF8.GetBytes(before + number + after);
            double? expectedMw = Reference(payload) / divisor is double mw && Math.Abs(mw) <= LargestMw ? mw : null;

            bool isTaken = reader.ReadDemand([.. payload, (byte)'7'], payload.Length, inbox, 0);

            Assert.Equal((number, expectedMw), (number, isTaken ? inbox.DemandMw : null));
            taken += isTaken ? 1 : 0;
        }

        Assert.InRange(taken, 5, 1500);
    }

    private static double? Reference(byte[] payload)
    {
        try
        {
            JsonElement root = JsonSerializer.Deserialize<JsonElement>(payload);
            return (root.ValueKind == JsonValueKind.Object ? root.EnumerateObject().Single().Value : root).GetDouble();
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
