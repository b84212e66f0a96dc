using System.Text;
using System.Text.Json;
using Basepoint.Formats;
using Basepoint.Modbus.Maps;
using Basepoint.Modbus.Wire;
using Basepoint.Runtime;
using Basepoint.Tests.Runtime;

namespace Basepoint.Tests.Modbus;

public sealed class MapTests
{
    private readonly WiredSite plant = new();

    public static TheoryData<string> BundledNames => [.. Directory.GetFiles(Path.Combine(Checkout.Root, "simulator", "Plant", "Modbus", "Maps")).Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory]
    [MemberData(nameof(BundledNames))]
    public void Bundled_Each_LoadsNamesItsSourceAndIsInTheManual(string name)
    {
        string text = WiredSite.Bundled(name);
        JsonElement json = JsonSerializer.Deserialize<JsonElement>(text);

        RegisterMap map = MapReader.Read(Encoding.UTF8.GetBytes(text));

        Assert.True(map.IsSunSpec || map.Has(Quantity.Kw));
        Assert.Equal(name, json.GetProperty("name").GetString());
        Assert.True(name.StartsWith("simulated-", StringComparison.Ordinal) || (json.GetProperty("source").GetString()!.Contains("github.com/", StringComparison.Ordinal) && text.Contains("Untried on equipment", StringComparison.Ordinal)));
        Assert.Contains($"`{name}`", File.ReadAllText(Path.Combine(Checkout.Root, "docs", "reference", "modbus.md")));
    }

    [Theory]
    [InlineData("deif-agc150", "i519=50 i1018=64", 50)]
    [InlineData("eastron-sdm630", "i52=18243 i53=20480", 50)]
    [InlineData("deep-sea-gencomm", "h772=1 h1408=3 h1537=50000", 50)]
    [InlineData("victron-gx-grid", "h820=20000 h821=65036 h822=10000", 29.5)]
    [InlineData("victron-gx-battery", "h842=45536", 20)]
    public void Bundled_OnItsPublishedRegisters_ReadsThePower(string name, string registers, double kw)
    {
        (plant.Maps["b"], plant.B.FillsGaps) = (WiredSite.Bundled(name), true);
        foreach (string[] pair in registers.Split(' ').Select(entry => entry.Split('=')))
        {
            (pair[0][0] == 'i' ? plant.B.Input : plant.B.Holding)[int.Parse(pair[0][1..], null)] = int.Parse(pair[1], null);
        }

        Assert.Equal(kw, plant.Running().MeasuredKw(1));
        Assert.Equal(name == "deif-agc150" ? 33 : 0, plant.B.Holding.GetValueOrDefault(0));
    }

    [Theory]
    [InlineData("\"input\"", "\"inputs\"", "table must be coil, discrete, holding or input, not \"inputs\"")]
    [InlineData("\"address\": 0", "\"adress\": 0", "unknown key \"adress\"; did you mean \"address\"?")]
    [InlineData("\"address\": 0", "\"address\": 400520", "stands for address 519")]
    [InlineData("\"address\": 0", "\"address\": 65535", "kw ends past the last address")]
    [InlineData("\"address\": 0", "\"address\": 1.5", "address must be a whole number")]
    [InlineData("\"address\": 0", "\"address\": 0, \"scaleAddress\": 200", "kw needs 201 registers in one request")]
    [InlineData("\"address\": 0", "\"address\": 0, \"missing\": [1e12]", "kw has a missing value that its type cannot hold")]
    [InlineData("0.001", "null", "kw has a null")]
    [InlineData("0.001", "0", "kw cannot have a scale of 0")]
    [InlineData("\"type\": \"s32\",", "", "kw has no \"type\"")]
    [InlineData("\"holding\"", "\"input\"", "kw is written, so its table must be holding")]
    [InlineData("\"address\": 30", "\"address\": 21", "heartbeat shares a register with kw")]
    [InlineData("\"heartbeat\"", "\"percent\"", "a map writes kw or percent, not both")]
    [InlineData("\"heartbeat\"", "\"start\"", "start has no \"value\"")]
    [InlineData("\"format\": 1", "\"format\": 2", "only maps of format 1")]
    [InlineData("\"read\": {  \"kw\"", "\"read\": { \"maxKw\"", "the map has no \"kw\" in \"read\"")]
    public void Map_Faulty_StopsTheStartWithItsPlaceAndCause(string good, string bad, string cause)
    {
        plant.Maps["b"] = plant.Maps["b"].Replace(good, bad, StringComparison.Ordinal);

        string message = Assert.Throws<ConfigException>(() => plant.Start()).Message;

        Assert.StartsWith("b: line 1, column ", message, StringComparison.Ordinal);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Setpoint_TooLargeForItsRegister_StopsTheStart()
    {
        plant.Maps["b"] = plant.Maps["b"].Replace("20, \"type\": \"s32\"", "20, \"type\": \"u16\"", StringComparison.Ordinal);

        Assert.Equal("nf.config: line 6: unit.B.map: a setpoint of 100 kW would be 100000, which does not fit the u16 at holding 20", Assert.Throws<ConfigException>(() => plant.Start()).Message);
    }

    [Theory]
    [InlineData("unit.A.modbus = tcp://h/1", "line 3: unit.A.modbus needs unit.A.map")]
    [InlineData("unit.A.map = a", "line 3: unit.A.map needs unit.A.modbus")]
    [InlineData("unit.A.map = z\nunit.A.modbus = tcp://h/1", "line 3: unit.A.map: no map z")]
    [InlineData("unit.A.map = a\nunit.A.modbus = h:502/1", "line 4: unit.A.modbus must be tcp://HOST:PORT/UNIT")]
    [InlineData("unit.A.map = a\nunit.A.modbus = tcp://h:502", "must end in the Modbus unit id")]
    [InlineData("unit.A.map = a\nunit.A.modbus = rtu:///dev/ttyUSB0", "must end in a Modbus unit id from 1 to 247")]
    [InlineData("unit.A.map = a\nunit.A.modbus = rtu-tcp://h/0", "must end in a Modbus unit id from 1 to 247")]
    [InlineData("unit.A.map = a\nunit.A.modbus = rtu://COM3/1?parity=mark", "needs a parity of none, even or odd")]
    [InlineData("unit.A.map = a\nunit.A.modbus = tcp://h/1?baud=9600", "takes only the option timeoutMs")]
    [InlineData("unit.A.map = a\nunit.A.modbus = tcp://h/1\nunit.A.field = x", "line 5: unit.A.field is for a meter on MQTT")]
    [InlineData("unit.A.map = a\nunit.A.modbus = tcp://h/1\nunit.B.map = b\nunit.B.modbus = tcp://H:502/1", "line 6: unit.B.modbus would write to the same register as unit.A.modbus")]
    [InlineData("unit.A.map = a\nunit.A.modbus = tcp://h/1\nunit.B.map = a\nunit.B.modbus = tcp://h/1", "unit.B.modbus is the same device as unit.A.modbus")]
    [InlineData("unit.A.map = a\nunit.A.modbus = rtu://COM3/1\nunit.B.map = b\nunit.B.modbus = rtu:///COM3/2?baud=9600", "line 6: unit.B.modbus shares a port with unit.A.modbus")]
    public void Keys_Faulty_StopTheStart(string keys, string message) => Assert.Contains(message, Assert.Throws<ConfigException>(() => plant.StartWith(keys)).Message);

    [Fact]
    public void Host_WithoutModbus_SaysSo() =>
        Assert.Contains("line 3: this build has no Modbus", Assert.Throws<ConfigException>(() => new Site().Start(plant.Keys("demand", 1, "a"))).Message);

    [Theory]
    [InlineData("tcp://10.0.0.21:1502/10", "10.0.0.21 1502 10")]
    [InlineData("RTU-TCP://[fe80::1]/1/", "fe80::1 502 1")]
    [InlineData("rtu:///dev/serial/by-path/pci-0:1/3?baud=9600&parity=Odd&stopBits=2", "/dev/serial/by-path/pci-0:1 0 3 9600 o 2")]
    public void Address_InEachForm_IsRead(string text, string expected)
    {
        var address = new DeviceAddress(text);
        SerialFormat? serial = address.Endpoint.Serial;

        Assert.Equal(expected, $"{address.Endpoint.Place} {address.Endpoint.Port} {address.UnitId} {serial?.Baud} {serial?.Parity} {serial?.StopBits}".TrimEnd());
    }

    [Fact]
    public void Floats_InEitherWordOrder_AreThoseOfTheRuntime()
    {
        var random = new Random(18);
        var point = new Point(Stretch.Holding, 0, 2, Point.F32, 1, isLowFirst: true);
        byte[] bytes = new byte[4];
        for (int trial = 0; trial < 2000; trial++)
        {
            double value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-20, 20));
            point.Put(point.ToBits(value), bytes, 0);

            Assert.Equal((float)value, System.Buffers.Binary.BinaryPrimitives.ReadSingleBigEndian([.. bytes[2..], .. bytes[..2]]));
            Assert.Equal((float)value, Point.FromBits(Point.F32, point.BitsAt(bytes, 0)));
        }
    }

    [Fact]
    public void Map_DamagedAnywhere_LoadsOrIsRefusedWithAPlace()
    {
        var random = new Random(18);
        int refused = 0;
        for (int trial = 0; trial < 600; trial++)
        {
            byte[] file = Encoding.UTF8.GetBytes(WiredSite.Bundled("deep-sea-gencomm"));
            file[random.Next(file.Length)] = "{}[],:\"09-e. "u8[random.Next(13)];
            Exception? fault = Record.Exception(() => MapReader.Read(file).Plan(RegisterMap.AcrossGaps));

            Assert.True(fault is null or CaseFormatException, fault?.ToString());
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 200, 590);
    }
}
