using Basepoint.Tests.Cli;
using static Basepoint.Tests.Tables.TableRun;

namespace Basepoint.Tests.Tables;

public class ColumnTests
{
    [Theory]
    [InlineData("Ramp (kW/min)", "500", "--power-unit MW", "rampDownMwPerH", "30")]
    [InlineData("Ramp up (%/min)", "2", "", "rampUpMwPerH", "120")]
    [InlineData("rampUpMwPerH", "80", "", "rampUpMwPerH", "80")]
    [InlineData("UR", "2", "--ramp-per minute", "rampUpMwPerH", "120")]
    [InlineData("P0", "44", "", "initialMw", "44")]
    [InlineData("Prohibited zones", "\"[20,30] [40.5, 50]\"", "", "zonesMw", "[[20,30],[40.5,50]]")]
    [InlineData("zonesMw", "\"20-30,40-50\"", "", "zonesMw", "[[20,30],[40,50]]")]
    [InlineData("Zones", "\"20,5 to 30,5; 40–50\"", "", "zonesMw", "[[20.5,30.5],[40,50]]")]
    [InlineData("Zone 1 from,Zone 1 to", "20,30", "", "zonesMw", "[[20,30]]")]
    [InlineData("Max reserve (MW)", "6", "", "maxReserveMw", "6")]
    [InlineData("May stop?", "Yes", "", "mayStop", "true")]
    [InlineData("Start-up cost (€)", "40", "", "startCost", "40")]
    [InlineData("Min up time (h)", "1.5", "", "minRunMinutes", "90")]
    [InlineData("minRestMinutes", "20", "", "minRestMinutes", "20")]
    [InlineData("Bus", "7", "", "bus", "7")]
    public void Import_ColumnOfTheUnit_IsConverted(string headings, string cells, string options, string key, string expected) =>
        ExpectJson(expected, Import($"id,min,max,c1,{headings}\nA,10,100,5,{cells}", options).Json["units"]![0]![key]);

    [Theory]
    [InlineData("a,b,c,e,f", "1,2,3,4,0.5", "--quadratic c", "cost", "{'c0':1,'c1':2,'c2':3,'valveAmplitude':4,'valveFrequency':0.5}")]
    [InlineData("a,b,c,d,e", "1,2,3,4,0.5", "--quadratic a", "cost", "{'c0':3,'c1':2,'c2':1,'valveAmplitude':4,'valveFrequency':0.5}")]
    [InlineData("c0,c1,c2,c3", "1,0.012,2e-6,3e-9", "--power-unit kW", "cost", "{'c0':1,'c1':12,'c2':2,'c3':3}")]
    [InlineData("c1,c2", "200,100", "--power-unit pu --base-mva 100", "cost", "{'c1':2,'c2':0.01}")]
    [InlineData("c0 (GJ/h),c1 (GJ/MWh),Fuel price", "10,9,4", "", "cost", "{'c0':40,'c1':36}")]
    [InlineData("g/kWh at 10%,g/kWh at 100%", "300,210", "--fuel-price 2", "cost", "{'c0':2000,'c1':400}")]
    [InlineData("c1,NOx c0,nox_c2,NOx expRate,NOx expAmplitude", "1,2,3,0.01,5", "", "emissions", "{'NOx':{'c0':2,'c2':3,'expAmplitude':5,'expRate':0.01}}")]
    [InlineData("c1,CO2 (kg/MWh),Emission Dust c1 (g/MWh)", "1,700,50", "", "emissions", "{'CO2':{'c1':700},'Dust':{'c1':0.05}}")]
    public void Import_ColumnsOfTheFuel_AreConverted(string headings, string cells, string options, string key, string expected) =>
        ExpectJson(expected, Import($"id,minMw,maxMw,{headings}\nA,10,100,{cells}", options).Json["units"]![0]!["fuels"]![0]![key]);

    [Fact]
    public void Import_ARowForEachFuel_MakesOneUnit() => ExpectJson(
        "[{'id':'A','minMw':10,'maxMw':90,'fuels':[{'name':'gas','fromMw':10,'toMw':50,'cost':{'c1':5}},{'name':'oil','fromMw':50,'toMw':90,'cost':{'c1':7}}]}]",
        Import("Unit,Fuel,From MW,To MW,c1\nA,gas,10,50,5\n,oil,50,90,7").Json["units"]);

    [Fact]
    public void Import_BlankCoefficient_IsZeroAndSaysSo()
    {
        CliRun run = Import("id,min,max,c1,c2\nA,1,2,3,n/a");

        ExpectJson("{'c1':3}", run.Json["units"]![0]!["fuels"]![0]!["cost"]);
        Assert.Contains("line 2, column 5 counts as 0", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Import_ExtraColumnsAndATotal_AreNamed()
    {
        CliRun run = Import("id,minMw,maxMw,c0,c1,c2,Site,Qmax,Max temp (C)\nA,20,200,100,10,0.01,Hall 2,50,90\nB,10,100,50,12,0.02,Hall 3,20,90\nTotal,30,300\n");

        ExpectPair(run);
        Assert.Contains("ignored \"Site\", \"Qmax\", \"Max temp (C)\"", run.Error, StringComparison.Ordinal);
        Assert.Contains("line 4 (\"Total\")", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("id,min,max,a,b,c\nA,1,2,3,4,5", "line 1, column 4", "--quadratic a")]
    [InlineData("id;min;max;c1\nA;1;1,250;4", "line 2, column 3", "--decimal point for 1250")]
    [InlineData("id,min,max,c1\nA,1,1,250,4", "line 2", "5 cells")]
    [InlineData("id,Min kW,Max kW,c1\nA,1,2,3", "\"c1\"", "--power-unit")]
    [InlineData("id,min,Rated kVA,c1\nA,1,2,3", "Rated kVA", "power factor")]
    [InlineData("id,min,max,c1,Ramp up\nA,1,2,3,4", "Ramp up", "--ramp-per")]
    [InlineData("id,min,max,c1,Rmap up (MW/h)\nA,1,2,3,4", "Rmap up", "did you mean \"rampUpMwPerH\"")]
    [InlineData("id,min,max,c1 ($/hph)\nA,1,2,3", "$/hph", "not understood")]
    [InlineData("id,min,max,c1,c2 ($/MWh)\nA,1,2,3,4", "column 5", "P^2")]
    [InlineData("id,min,max,c1,alpha\nA,1,2,3,4", "alpha", "--ignore-columns")]
    [InlineData("id,min,max,Pmax,c1\nA,1,2,3,4", "\"Pmax\"", "repeats")]
    [InlineData("id,min,max,c0 (EUR/h),c1 ($/MWh)\nA,1,2,3,4", "column 5", "currency")]
    [InlineData("id,min,max,L/h at 50%,L/h at 100%\nA,1,2,3,4", "litre", "--fuel-price")]
    [InlineData("id,min,max,c1\nA,1,2,3\nA,1,2,3", "line 3", "also that of line 2")]
    [InlineData("id,min,max,c1\nA/1,1,2,3", "line 2, column 1", "MQTT")]
    [InlineData("id,min,max,c1\nA,1,2,", "line 2", "no cost")]
    [InlineData("id,min,max,c1\nA,,2,3", "line 2, column 2", "empty")]
    [InlineData("id,min,max,c1,notes\nA,1,2,3,\"open\nB,1,2,3,x\n", "line 2", "never closed")]
    [InlineData("id,from,to,c1\nA,1,2,3\nA,3,4,3", "line 2", "no fuel covers 2 to 3 MW")]
    [InlineData("All in kW\nid,min,max,c1\nA,1,2,3", "All in kW", "--power-unit")]
    [InlineData("id,min,max,c1\n", "line 1", "no unit below")]
    [InlineData("A,1,2,3", "units.csv", "no header")]
    [InlineData("", "units.csv", "empty")]
    public void Import_DoubtfulTable_NamesThePlaceAndCause(string table, string place, string cause) => Import(table).ExpectBadInput(place, cause);

    [Fact]
    public void Import_PastTheLimit_StopsAtTheFirstUnitTooMany()
    {
        static string Table(int count) => "id,min,max,c1\n" + string.Concat(Enumerable.Range(1, count).Select(unit => $"G{unit},1,2,3\n"));

        Assert.Equal(2000, Import(Table(2000)).Json["units"]!.AsArray().Count);
        Import(Table(5000)).ExpectBadInput("line 2002", "limit of 2000 units");
    }

    [Theory]
    [InlineData("0.0001,0.00002\n0.00002,0.0004\n0.001,0.002\n0.5", "")]
    [InlineData("Losses\n;B;A\nA;0,00002;0,0001\nB;0,0004;0,00002\nB0;0,002;0,001\nB00;0,5", "")]
    [InlineData("B in p.u.\n0.01 0.002\n0.002 0.04\nB0\n0.001 0.002\nB00 0.005", "--base-mva 100")]
    public void Import_LossMatrix_IsInTheUnitsOrderAndPerMw(string losses, string options) =>
        ExpectJson("{'b':[[0.0001,0.00002],[0.00002,0.0004]],'b0':[0.001,0.002],'b00':0.5}", Import(Pair, options, losses).Json["losses"]);

    [Theory]
    [InlineData("0.01,0.002\n0.003,0.04", "--base-mva")]
    [InlineData("B x 10^-4\n1,0.2\n0.3,4", "factor")]
    [InlineData("0.0001,0", "1 rows")]
    [InlineData("0.0001,0\n,0.0001", "needs 2 numbers")]
    public void Import_DoubtfulLossMatrix_IsRefused(string losses, string cause) => Import(Pair, "", losses).ExpectBadInput("b.csv", cause);
}
