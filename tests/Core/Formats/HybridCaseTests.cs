using System.Text;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Tests.Formats;

public class HybridCaseTests
{
    private const string Least = """
        {"format": 1, "name": "site",
         "units": [{"id": "G", "minMw": 1, "maxMw": 5, "fuels": [{"fromMw": 1, "toMw": 5, "cost": {"c1": 300}}]}],
         "batteries": [{"capacityMwh": 2, "maxChargeMw": 1, "maxDischargeMw": 3, "id": "B"}],
         "renewables": [{"id": "PV", "maxMw": 6}, {"id": "Wind", "maxMw": 7}],
         "grid": {"id": "Mains", "maxImportMw": 4}}
        """;

    [Fact]
    public void Read_OnlyRequiredKeys_FillsInTheDefaults()
    {
        Fleet fleet = Cases.FromJson(Least);

        Battery battery = Assert.Single(fleet.Batteries);
        Assert.Equal(["G", "B", "PV", "Wind", "Mains"], Enumerable.Range(0, fleet.ResourceCount).Select(fleet.ResourceId));
        Assert.Equal((1, 1, 0, 1, 0.5, 0.5), (battery.ChargeEfficiency, battery.DischargeEfficiency, battery.MinSocShare, battery.MaxSocShare, battery.InitialSocShare, battery.FinalSocShare));
        Assert.Equal((true, 0, 0), (fleet.Renewables[0].Curtailable, fleet.Renewables[0].DropShare, fleet.Grid!.MaxExportMw));
        Assert.Equal((10, 0, false, 0), (fleet.ReserveMinutes, fleet.ReserveLoadShare, fleet.CoverLargestUnit, fleet.LeastRunningUnits));
        Assert.Equal((60, Real.Huge), (fleet.Details(0).StartDelayS, fleet.Details(0).InitialStateMinutes));
    }

    [Fact]
    public void Read_NoFinalCharge_IsTheInitial() => Assert.Equal(0.2, Edit("\"id\": \"B\"", "\"id\": \"B\", \"initialSocShare\": 0.2").Batteries[0].FinalSocShare);

    [Fact]
    public void Read_NoUnitsBesideAnotherResource_IsAFleet() =>
        Assert.Equal(1, Cases.FromJson("""{"format":1,"name":"a","units":[],"batteries":null,"grid":{"id":"G","maxImportMw":1}}""").ResourceCount);

    [Fact]
    public void Write_EveryKey_GivesTheSameText()
    {
        string text = """
            {"format":1,"name":"a","reportUnit":"kW","reserveLoadShare":0.1,"reserveMinutes":0,"coverLargestUnit":true,
            "units":[{"id":"G","minMw":0,"maxMw":1,"initialStateMinutes":0,"coldStartCost":0,"coldAfterMinutes":2,"startDelayS":0,"runCostPerHour":3,"runHours":4,
            "fuelPrice":1.2,"fuelUnit":"L","nonFuelCostPerMwh":4,"fuels":[{"fromMw":0,"toMw":1,"cost":{}}]}],
            "batteries":[{"id":"B","capacityMwh":1,"maxChargeMw":0,"maxDischargeMw":3,"chargeEfficiency":0.9,"dischargeEfficiency":0.8,"minSocShare":0.1,
            "maxSocShare":0.7,"initialSocShare":0,"finalSocShare":0.5,"wearCostPerMwh":4,"formsGrid":true}],
            "renewables":[{"id":"R","maxMw":1,"costPerMwh":-2,"curtailable":false,"dropShare":0.3}],
            "grid":{"id":"N","maxImportMw":0,"maxExportMw":2,"importPricePerMwh":-3,"exportPricePerMwh":4,"peakPricePerMw":5,"paidPeakMw":6,"peakPeriod":"month"}}
            """.ReplaceLineEndings("");

        Assert.Equal(text, Encoding.UTF8.GetString(CaseWriter.Write(CaseReader.Read(CaseWriter.Write(Cases.FromJson(text), indented: true)), indented: false)));
    }

    [Theory]
    [InlineData(60, 5)]
    [InlineData(61, 9)]
    public void StartCostAfter_ARestLongerThanTheColdTime_IsTheColdCost(double restedMinutes, double cost) =>
        Assert.Equal(cost, Edit("\"minMw\": 1", "\"minMw\": 1, \"startCost\": 5, \"coldStartCost\": 9, \"coldAfterMinutes\": 60").StartCostAfter(0, restedMinutes));

    [Theory]
    [InlineData("\"capacityMwh\": 2", "\"capacityMwh\": -2", 3, "battery B: capacityMwh is -2, but cannot be negative")]
    [InlineData("\"capacityMwh\": 2", "\"capacityMwh\": 0", 3, "battery B: capacityMwh is 0, but must be above 0")]
    [InlineData("\"capacityMwh\": 2,", "", 3, "battery B: the battery has no \"capacityMwh\"")]
    [InlineData("\"capacityMwh\": 2", "\"capacityKwh\": 2", 3, "did you mean \"capacityMwh\"?")]
    [InlineData("\"B\"", "\"B\", \"chargeEfficiency\": 95", 3, "battery B: chargeEfficiency is 95, but cannot be above 1; it is a share")]
    [InlineData("\"B\"", "\"B\", \"dischargeEfficiency\": 0", 3, "dischargeEfficiency is 0, but must be above 0")]
    [InlineData("\"B\"", "\"B\", \"minSocShare\": 0.6, \"maxSocShare\": 0.4", 3, "minSocShare 0.6 is above maxSocShare 0.4")]
    [InlineData("\"B\"", "\"G\"", 3, "repeated: unit 1 and battery 1 both have it")]
    [InlineData("\"B\"", "\"B/1\"", 3, "battery #1: the id \"B/1\" holds /")]
    [InlineData("\"Mains\"", "\"Wind\"", 5, "repeated: renewable 2 and the grid both have it")]
    [InlineData("\"maxMw\": 7", "\"maxMw\": 7, \"dropShare\": 1.5", 4, "renewable Wind: dropShare is 1.5")]
    [InlineData("{\"id\": \"PV\", \"maxMw\": 6}", "\"PV\"", 4, "renewable #1: a renewable must be an object")]
    [InlineData("\"maxImportMw\": 4", "\"maxImportMw\": 4, \"peakPeriod\": \"year\"", 5, "grid Mains: peakPeriod must be \"month\"")]
    [InlineData("\"maxImportMw\": 4", "\"maxImportMw\": 4, \"maxExportMw\": -1", 5, "maxExportMw is -1, but cannot be negative")]
    [InlineData("{\"id\": \"Mains\", \"maxImportMw\": 4}", "[]", 5, "grid must be an object")]
    [InlineData("\"minMw\": 1", "\"minMw\": 1, \"coldStartCost\": 9", 2, "unit G: coldStartCost and coldAfterMinutes go together")]
    [InlineData("\"minMw\": 1", "\"minMw\": 1, \"runHours\": 9, \"runHours\": 9", 2, "\"runHours\" is repeated")]
    [InlineData("\"site\"", "\"site\", \"reserveLoadShare\": 10", 1, "reserveLoadShare is 10, but cannot be above 1")]
    [InlineData("\"site\"", "\"site\", \"reportUnit\": \"W\"", 1, "reportUnit must be \"kW\" or \"MW\"")]
    public void Read_BadCase_NamesThePlaceAndCause(string before, string after, int line, string message)
    {
        var fault = Assert.Throws<CaseFormatException>(() => Edit(before, after));

        Assert.Contains(message, fault.Message, StringComparison.Ordinal);
        Assert.Equal(line, fault.Line);
    }

    private static Fleet Edit(string before, string after)
    {
        Assert.Equal(2, Least.Split(before).Length);
        return Cases.FromJson(Least.Replace(before, after));
    }
}
