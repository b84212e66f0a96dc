using System.Text.Json.Nodes;
using Basepoint.Tests.Cli;
using static Basepoint.Tests.Tables.TableRun;

namespace Basepoint.Tests.Tables;

public class HybridTableTests
{
    private const string Sets = "Name,Min kW,Rated kW,L/h at 50%,L/h at 100%\nSet,100,400,58,112";

    [Theory]
    [InlineData("""
        Name,Type,Min kW,Rated kW,L/h at 50%,L/h at 100%,Capacity (kWh),Round-trip efficiency (%),Min SOC (%),Cost (EUR/kWh),Max export (kW),Feed-in tariff (ct/kWh),Demand charge (EUR/kW/month)
        Store,Battery,,250,,,500,81,10,0.015,,,
        Set,Diesel,100,400,58,112,,,,,,,
        Solar,PV,0,600,,,,,,,,,
        Grid,Grid,,900,,,,,,0.2,100,8,12
        """)]
    [InlineData("""
        id;kind;minMw;maxMw;L/h at 50%;L/h at 100%;capacityMwh;maxChargeMw;maxDischargeMw;chargeEfficiency;dischargeEfficiency;minSocShare;wearCostPerMwh;maxImportMw;maxExportMw;importPricePerMwh;exportPricePerMwh;peakPricePerMw;peakPeriod
        Set;unit;0,1;0,4;58;112
        Store;battery;;;;;0,5;0,25;0,25;0,9;90%;0,1;15
        Solar;renewable;;0,6
        Grid;grid;;;;;;;;;;;;0,9;0,1;200;80;12000;month
        """)]
    public void Import_AColumnOfTypes_MakesEachKind(string table) => ExpectPlant(Import(table, "--fuel-price 1.5"));

    [Fact]
    public void Import_ASheetForEachKind_MakesTheSamePlant()
    {
        byte[] workbook = Xlsx.Of(
            ("Batteries", "Name,Power (kW),Duration (h),Efficiency,Min SOC,Wear (EUR/MWh)\nStore,250,2,81%,10%,15"),
            ("Gensets", Sets),
            ("Solar", "Name,Rated (kWp)\nSolar,600"),
            ("Wind speeds", "Time,Speed\n1,2"),
            ("Grid", "Max import (kW),900\nMax export (kW),100\nImport price (EUR/kWh),0.2\nExport price (EUR/kWh),0.08\nPeak price (EUR/kW),12\nPeak period,Monthly"));

        ExpectPlant(Run("import", workbook, "--fuel-price 1.5", name: "plant.xlsx"));
    }

    [Fact]
    public void Import_TypesWithoutTheirOwnColumns_StayUnitsWithANote()
    {
        CliRun run = Import("id,Type,min,max,c1\nA,Gas,1,9,30\nB,Solar,0,5,0\nC,Battery,-2,2,10\nD,Grid,0,9,80");

        Assert.Equal(4, run.Json["units"]!.AsArray().Count);
        Assert.Equal(3, run.Error.Split("stays a unit").Length - 1);
    }

    [Fact]
    public void Import_NoUnitAtAll_IsAPlant()
    {
        JsonObject plant = Import("Name,Type,Max kW,Capacity kWh,Count\nB,BESS,50,100,2\nG,Utility,900,,").Json;

        Assert.Empty(plant["units"]!.AsArray());
        Assert.Equal((0.2, 0.9, "kW"), ((double)plant["batteries"]![0]!["capacityMwh"]!, (double)plant["grid"]!["maxImportMw"]!, (string?)plant["reportUnit"]));
    }

    [Theory]
    [InlineData("Efficiency", "B,Battery,5,,9,1.2", "line 3, column 6", "above 1")]
    [InlineData("Min SOC (%)", "B,Battery,5,,9,0.1", "line 3, column 6", "under 1%")]
    [InlineData("Charge efficency", "B,Battery,5,,9,0.9", "line 1, column 6", "chargeEfficiency")]
    [InlineData("Notes", "B,Battery,5,,-9,", "line 3", "capacityMwh")]
    [InlineData("Notes", "B,Battery,,,9,", "line 3", "Max discharge")]
    [InlineData("Notes", "A,Battery,5,,9,", "line 3", "also that of line 2")]
    [InlineData("Max import", "N,Grid,,,,5\nS,Grid,,,,5", "line 4", "one grid")]
    public void Import_FaultyResource_NamesThePlaceAndCause(string heading, string rows, string place, string cause) =>
        Import($"id,Type,Max,c1,Capacity (MWh),{heading}\nA,Gas,9,30,,\n{rows}").ExpectBadInput(place, cause);

    private static void ExpectPlant(CliRun run)
    {
        Assert.Equal(("Set", "L"), ((string?)Assert.Single(run.Json["units"]!.AsArray())!["id"], (string?)run.Json["units"]![0]!["fuelUnit"]));
        ExpectJson("[{'id':'Store','capacityMwh':0.5,'maxChargeMw':0.25,'maxDischargeMw':0.25,'chargeEfficiency':0.9,'dischargeEfficiency':0.9,'minSocShare':0.1,'initialSocShare':0.5,'wearCostPerMwh':15}]", run.Json["batteries"]);
        ExpectJson("[{'id':'Solar','maxMw':0.6}]", run.Json["renewables"]);
        ExpectJson("{'id':'Grid','maxImportMw':0.9,'maxExportMw':0.1,'importPricePerMwh':200,'exportPricePerMwh':80,'peakPricePerMw':12000,'peakPeriod':'month'}", run.Json["grid"]);
        Assert.DoesNotContain("ignored", run.Error);
    }
}
