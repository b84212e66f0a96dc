using System.Text;
using System.Text.Json;
using Basepoint.Control.Inputs;
using Basepoint.Devices.Mqtt;

namespace Basepoint.Tests.Devices;

public class MeterReaderTests
{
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
