using System.Text;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Tests.Formats;

public class CaseReaderTests
{
    private const string Clean = """
        {"format": 1, "name": "Süd €", "demandMw": 600.5,
         "units": [
          {"minMw": 100, "maxMw": 500, "id": "G1", "rampUpMwPerH": 80, "zonesMw": [[210, 240]],
           "fuels": [{"fromMw": 100, "toMw": 500, "cost": {"c1": 7, "valveAmplitude": 3, "valveFrequency": 0.035},
                      "emissions": {"NOx": {"expAmplitude": 0.25, "expRate": 0.012}}}]},
          {"id": "G2", "minMw": 50, "maxMw": 300, "fuels": [{"fromMw": 50, "toMw": 300, "cost": {"c2": 0.0095}}]}],
         "losses": {"b": [[0.00001, 0.00002], [0.00004, 0.00005]], "b0": [0, 0]},
         "profileMw": [600, 620.5]}
        """;

    [Fact]
    public void Read_Case_FillsInTheDefaults()
    {
        Fleet fleet = Cases.FromJson(Clean);

        Assert.Equal(("Süd €", 600.5, 0, 60), (fleet.Name, fleet.DemandMw, fleet.ReserveMw, fleet.IntervalMinutes));
        Assert.Equal([80, Real.Huge], fleet.RampUpMwPerH);
        Assert.Equal([false, false], fleet.HasInitial);
        Assert.Equal(1400 + (3 * Math.Abs(Math.Sin(3.5))), fleet.FuelCost(0, 200), 9);
        Assert.Equal(0, fleet.Emission(1, 0, 100));
        Assert.Equal(0.1 + 1.2 + 2, fleet.LossMw([100, 200]), 12);
        Assert.All(new object?[] { fleet.Bus, fleet.StartCost, fleet.MinRunMinutes, fleet.MinRestMinutes, fleet.Fuels.Names }, Assert.Null);
    }

    [Fact]
    public void Read_LossesThatCancel_AreNone() =>
        Assert.Null(Edit("[[0.00001, 0.00002], [0.00004, 0.00005]]", "[[0, 0.1], [-0.1, 0]]").Losses);

    [Fact]
    public void Read_NumberAsId_KeepsItsSpelling() => Assert.Equal("1.10", Edit("\"G2\"", "1.10").UnitId(1));

    [Theory]
    [MemberData(nameof(SavedAs.Forms), MemberType = typeof(SavedAs))]
    public void Read_FileAsEditorsSaveIt_GivesTheCleanFleetAndTheSamePlaces(string form)
    {
        var fault = Assert.Throws<CaseFormatException>(() => CaseReader.Read(SavedAs.Bytes(form, Clean.Replace("\"id\": \"G2\"", "\"id\": \"Gü\", \"x\": 1"))));

        Assert.Equal(Text(Cases.FromJson(Clean)), Text(CaseReader.Read(SavedAs.Bytes(form, Clean))));
        Assert.Equal((6, 16, "Gü"), (fault.Line, fault.Column, fault.Unit));
    }

    [Theory]
    [InlineData("\"units\": [", "\"units\": [ // the \"old\" ones\n /* a\n b */")]
    [InlineData("620.5]}", "620.5,],}\n// end")]
    [InlineData("\"minMw\": 50", "\"minMw\":\u00A05e1")]
    [InlineData("\"id\": \"G2\"", "\"id\": \"\\u00472\", \"initialMw\": null, \"zonesMw\": [], \"rampUpMwPerH\": 1e99")]
    [InlineData("\"valveFrequency\": 0.035", "\"valveFrequency\": -0.035")]
    public void Read_HarmlessEdit_GivesTheCleanFleet(string before, string after) => Assert.Equal(Text(Cases.FromJson(Clean)), Text(Edit(before, after)));

    [Theory]
    [InlineData("\"format\": 1", "\"newKey\": 0, \"format\": 2", 1, null, "has format 2")]
    [InlineData("\"format\": 1", "\"format\": \"1\"", 1, null, "format must be the number 1")]
    [InlineData("\"format\": 1,", "", 1, null, "has no \"format\"")]
    [InlineData("\"name\"", "“name”", 1, null, "curly quote")]
    [InlineData("\"name\"", "'name'", 1, null, "single quote")]
    [InlineData("\"name\"", "name", 1, null, "expected a key in double quotes, but found \"name\"")]
    [InlineData("Süd", "C:\\plant", 1, null, "write a backslash as")]
    [InlineData("600.5", "600,5", 1, null, "write decimals with a point")]
    [InlineData("600.5", "\"600.5\"", 1, null, "demandMw must be a number, without quotes")]
    [InlineData("600.5", "600 MW", 1, null, "found \"MW\"")]
    [InlineData("600.5", "NaN", 1, null, "found \"NaN\"")]
    [InlineData("600.5", "1e999", 1, null, "too large")]
    [InlineData("600.5", "−600", 1, null, "typographic dash")]
    [InlineData("600.5", "1, \"demandMw\": 2", 1, null, "\"demandMw\" is repeated")]
    [InlineData("600.5", "1, \"reserveMw\": -1", 1, null, "reserveMw is -1, but cannot be negative")]
    [InlineData("600.5", "1, \"intervalMinutes\": 0", 1, null, "intervalMinutes is 0")]
    [InlineData("\"minMw\": 100", "\"minMW\": 100", 3, "G1", "unknown key \"minMW\"; did you mean \"minMw\"?")]
    [InlineData("\"minMw\": 100", "\"minMw\": 600", 3, "G1", "minMw 600 is above maxMw 500")]
    [InlineData("\"minMw\": 100", "\"minMw\": -5, \"mayStop\": true", 3, "G1", "mayStop cannot go with a negative minMw")]
    [InlineData("\"minMw\": 100", "\"minMw\": 90", 3, "G1", "no fuel covers 90 to 100 MW")]
    [InlineData("\"maxMw\": 500", "\"maxMw\": 500.5", 3, "G1", "no fuel covers 500 to 500.5 MW")]
    [InlineData("\"maxMw\": 500", "\"maxMw\": 5e8", 3, "G1", "cannot be above 10000000")]
    [InlineData("\"maxMw\": 500,", "", 3, "G1", "has no \"maxMw\"")]
    [InlineData(": 80", ": -80", 3, "G1", "rampUpMwPerH is -80, but cannot be negative")]
    [InlineData(": 80", ": 80, \"bus\": 1.5", 3, "G1", "bus must be a whole number")]
    [InlineData(": 80", ": 80, \"mayStop\": \"yes\"", 3, "G1", "mayStop must be true or false")]
    [InlineData("[[210, 240]]", "[[240, 210]]", 3, "G1", "the zone [240, 210] is reversed")]
    [InlineData("[[210, 240]]", "[[210, null]]", 3, "G1", "a value in zonesMw must be a number")]
    [InlineData("[[210, 240]]", "[[210, 210]]", 3, "G1", "is empty")]
    [InlineData("[[210, 240]]", "[210, 240]", 3, "G1", "a zone is a list of two numbers")]
    [InlineData("[[210, 240]]", "[[210,5, 240]]", 3, "G1", "write decimals with a point")]
    [InlineData("[[210, 240]]", "[[250, 600], [0, 300]]", 3, "G1", "the zones leave no allowed output")]
    [InlineData("\"c1\": 7", "\"a\": 7", 4, "G1", "the keys here are c0, c1, c2")]
    [InlineData("\"c1\": 7", "\"c3\": 1e12", 3, "G1", "the cost passes 1e18")]
    [InlineData("0.035", "8000", 3, "G1", "1000000 valve lobes")]
    [InlineData("0.035", "1, \"valveOriginMw\": 1e15", 3, "G1", "valveOriginMw is too far")]
    [InlineData("0.012", "2.857", 3, "G1", "not per unit")]
    [InlineData("\"NOx\": {", "\"NOx\": {}, \"NOx\": {", 5, "G1", "\"NOx\" is repeated")]
    [InlineData("\"NOx\": {", "\"nox\": {}, \"NOx\": {", 5, "G1", "use one spelling")]
    [InlineData("\"G2\"", "\"G1\"", 6, "G1", "repeated: units 1 and 2")]
    [InlineData("\"G2\"", "\"G/2\"", 6, "#2", "MQTT topics reserve")]
    [InlineData("\"G2\"", "\"G\\u001b\"", 6, "#2", "\"G?\" holds a control character")]
    [InlineData("\"G2\"", "\"G\\u0000\"", 6, "#2", "U+0000")]
    [InlineData("\"G2\"", "\"\"", 6, "#2", "is empty")]
    [InlineData("\"fromMw\": 50", "\"fromMw\": 350", 6, "G2", "fromMw 350 is above its toMw 300")]
    [InlineData("\"toMw\": 300,", "\"toMw\": 99, \"cost\": {}}, {\"fromMw\": 100, \"toMw\": 300,", 6, "G2", "no fuel covers 99 to 100 MW")]
    [InlineData(", [0.00004, 0.00005]", "", 7, null, "one row for each unit: 2, not 1")]
    [InlineData("0.00005]", "0.00005, 0]", 7, null, "row 2 of the loss matrix b needs one number for each unit: 2, not 3")]
    [InlineData("0.00005", "0,00005", 7, null, "write decimals with a point")]
    [InlineData("[0, 0]", "[0]", 7, null, "b0 needs one number for each unit: 2, not 1")]
    [InlineData("620.5", "620,5", 8, null, "profileMw seems to have decimal commas")]
    [InlineData("620.5]}", "620.5]", 8, null, "ends too early")]
    [InlineData("620.5]}", "620.5]}}", 8, null, "expected nothing more")]
    public void Read_BadCase_NamesThePlaceAndCause(string before, string after, int line, string? unit, string cause)
    {
        var fault = Assert.Throws<CaseFormatException>(() => Edit(before, after));

        Assert.Contains(cause, fault.Cause, StringComparison.Ordinal);
        Assert.Equal((line, unit), (fault.Line, fault.Unit));
    }

    [Theory]
    [InlineData(" \n", "line 2, column 1: the file is empty")]
    [InlineData("id,minMw,maxMw", "line 1, column 1: a case is a JSON object, which starts with {")]
    [InlineData("""{"format":1,"name":"a","losses":{"b":[[1]]},"units":[]}""", "line 1, column 53: the case has no units")]
    public void Read_NoCase_SaysSo(string text, string message) => Assert.Equal(message, Assert.Throws<CaseFormatException>(() => Cases.FromJson(text)).Message);

    [Fact]
    public void Read_UnitsUpToTheLimit_AllocatesInProportion()
    {
        long small = AllocatedToRead(Units(200));

        Assert.InRange(AllocatedToRead(Units(2000)), 5 * small, 11 * small);
        Assert.Contains("limit of 2000 units", Assert.Throws<CaseFormatException>(() => CaseReader.Read(Units(2001))).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void Read_DamagedCase_GivesAFleetThatRoundTripsOrOneKindOfException()
    {
        var random = new Random(1);
        string[] words = System.Text.RegularExpressions.Regex.Split(Clean, @"(""[^""]*""|[\d.]+)");
        string[] others = ["null", "[]", "{}", "[[]]", "[{}]", "-1", "0", "1e17", "true", "\"\""];
        int accepted = 0;
        for (int trial = 0; trial < 5000; trial++)
        {
            string[] damaged = [.. words];
            for (int edits = random.Next(1, 3); edits > 0; edits--)
            {
                int at = random.Next(words.Length);
                damaged[at] = random.Next(2) == 0 ? others[random.Next(others.Length)] : words[(2 * random.Next(words.Length / 2)) + (at % 2)];
            }

            string? written = null;
            Assert.True(Record.Exception(() => written = Text(Cases.FromJson(string.Concat(damaged)))) is null or CaseFormatException, string.Concat(damaged));
            Assert.Equal(written, written is null ? null : Text(Cases.FromJson(written)));
            accepted += written is null ? 0 : 1;
        }

        Assert.InRange(accepted, 100, 2500);
    }

    private static Fleet Edit(string before, string after)
    {
        Assert.Equal(2, Clean.Split(before).Length);
        return Cases.FromJson(Clean.Replace(before, after));
    }

    private static string Text(Fleet fleet) => Encoding.UTF8.GetString(CaseWriter.Write(fleet, indented: false));

    private static byte[] Units(int count)
    {
        IEnumerable<string> units = Enumerable.Range(1, count).Select(unit => $$$"""{"id":"G{{{unit}}}","minMw":0,"maxMw":9,"fuels":[{"fromMw":0,"toMw":9,"cost":{"c1":1}}]}""");
        return Encoding.UTF8.GetBytes($$"""{"format":1,"name":"many","losses":{"b00":0},"units":[{{string.Join(',', units)}}]}""");
    }

    private static long AllocatedToRead(byte[] file)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        CaseReader.Read(file);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
