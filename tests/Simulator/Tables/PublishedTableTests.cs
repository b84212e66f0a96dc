using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;
using Basepoint.Tests.Cli;
using Basepoint.Tests.Support;
using static Basepoint.Tests.Tables.TableRun;

namespace Basepoint.Tests.Tables;

/// <summary>The columns of public data sets, papers and datasheets, on made-up figures.</summary>
public class PublishedTableTests
{
    [Theory]
    [InlineData("Cost ($/MWh)", "21", "{'c1':21}")]
    [InlineData("Fuel cost (EUR/kWh),Variable O&M (EUR/MWh)", "0.02,3", "{'c1':23}")]
    [InlineData("Cost (ct/kWh),Non-fuel variable cost (mills/kWh)", "2,3", "{'c1':23}")]
    [InlineData("Cost (c/kWh),Variable OPEX (EUR/MWh)", "2,3", "{'c1':23}")]
    [InlineData("Heat rate (MMBtu/MWh),No-load heat (MMBtu/h),Delivered fuel price ($/MMBtu),CO2 (lb/MMBtu)", "8,10,2.5,117", "{'c0':25,'c1':20}")]
    [InlineData("Fuel (L/kWh),Diesel ($/L)", "0.25,2", "{'c1':500}")]
    [InlineData("Heat rate (GJ/MWh),Fuel price ($/GJ),VOM", "0,0,3", "{'c1':3}")]
    [InlineData("c1,VOM", "20,4", "{'c1':24}")]
    [InlineData("c1,Energy cost ($/MWh),Fixed O&M ($/kW-yr)", "20,99,30", "{'c1':20}")]
    [InlineData("Heat rate (MMBtu/MWh),Fuel price ($/MMBtu),VOM ($/MWh)", "8,2.5,3", "{'c1':23}")]
    [InlineData("Heat Rate (Btu/kWh),Gas price ($/MMBtu)", "8000,2.5", "{'c1':20}")]
    [InlineData("Heat rate (kJ/kWh),Fuel price (EUR/MWh)", "7200,30", "{'c1':60}")]
    [InlineData("heat_rate,fuel_cost,var_om", "8000,2.5,1", "{'c1':21}")]
    [InlineData("Efficiency (%),Fuel price (EUR/MWh)", "40,30", "{'c1':75}")]
    [InlineData("No load (L/h),Fuel (L/kWh),Diesel price ($/L)", "8,0.25,2", "{'c0':16,'c1':500}")]
    [InlineData("c1 (GJ/MWh),Fuel cost ($/GJ)", "9,4", "{'c1':36}")]
    [InlineData("Marginal cost,Heat rate (Btu/kWh)", "31,9000", "{'c1':31}")]
    [InlineData("Cost ($/MWh),O&M variable ($/MWh),Carbon cost ($/MWh),LCOE ($/MWh)", "20,3,10,70", "{'c1':33}")]
    [InlineData("Cost ($/MWh),Operations & Maintenance (2020$/MWh)", "20,3", "{'c1':23}")]
    [InlineData("Fuel cost ($/MWh),Variable cost ($/MWh)", "20,3", "{'c1':23}")]
    [InlineData("Fuel cost ($/MWh),VOM ($/MWh),Marginal cost ($/MWh)", "20,3,23", "{'c1':23}")]
    [InlineData("Efficiency,Fuel cost (€/MWh_th),VOM (€/MWh_el)", "40,30,2", "{'c1':77}")]
    [InlineData("Short-run marginal cost ($/MWh)", "30", "{'c1':30}")]
    public void Import_CostsInOtherWords_AddUp(string headings, string cells, string expected) =>
        ExpectJson(expected, First($"id,Pmin MW,Pmax MW,{headings}\nA,10,100,{cells}", "--power-unit MW")["fuels"]![0]!["cost"]);

    [Theory]
    [InlineData("name,p_nom,marginal_cost\nA,80,5", "", "{'minMw':0,'maxMw':80}")]
    [InlineData("name,bus,p_nom,p_nom_min,p_min_pu,p_max_pu,ramp_limit_up,committable,min_up_time\nA,0,80,9,0.25,0.5,0.1,True,3", "", "{'minMw':20,'maxMw':40,'rampUpMwPerH':8,'mayStop':true,'minRunMinutes':180,'bus':null}")]
    [InlineData("name,p_nom,p_min_pu,marginal_cost\nA,80,0.25,5", "--power-unit kW", "{'minMw':0.02,'maxMw':0.08}")]
    [InlineData("id,Pmax,p_min_pu,c1\nA,80,0.25,5", "", "{'minMw':20}")]
    [InlineData("id,Rated MW,Pmin (pu),c1\nA,80,0.25,5", "", "{'minMw':20}")]
    [InlineData("id,Rated MW,Pmin (pu),c1 ($/MWh)\nA,80,0.25,5", "--base-mva 100", "{'minMw':25}")]
    [InlineData("Generator Size (kW),1/2 Load (gal/hr),Full Load (gal/hr)\n60,2.9,4.8", "--fuel-price 4", "{'minMw':0.03,'maxMw':0.06,'fuelPrice':4,'fuelUnit':'gal'}")]
    [InlineData("id,Max kW,L/h at 50%,L/h at 100%,O&M ($/h),Run hours\nA,60,9,17,2.5,8100", "--fuel-price 1.5", "{'fuelPrice':1.5,'fuelUnit':'L','runCostPerHour':2.5,'runHours':8100}")]
    [InlineData("id,Max kW,L/h at 50%,L/h at 100%,O&M ($/kWh)\nA,60,9,17,0.02", "--fuel-price 1.5", "{'fuelPrice':1.5,'fuelUnit':'L','nonFuelCostPerMwh':20}")]
    [InlineData("id,min,max,c1,min up,min down,hot start cost,cold start cost,cold start hrs,initial status\nA,20,90,5,3,2,170,340,4,6", "", "{'mayStop':true,'minRunMinutes':180,'startCost':170,'coldStartCost':340,'coldAfterMinutes':360,'initialStateMinutes':360,'initialMw':20}")]
    [InlineData("id,min,max,c1,Must run,Cold start cost,Cold after (min),Initial status (h)\nA,20,90,5,no,340,90,-2", "", "{'mayStop':true,'coldAfterMinutes':90,'initialStateMinutes':120,'initialMw':null}")]
    [InlineData("Plant,Net summer capacity (MW),Dispatch cost ($/MWh)\nA,80,5", "", "{'minMw':0,'maxMw':80}")]
    [InlineData("id,Capacity (MW),Min load,c1\nA,80,25%,5", "", "{'minMw':20}")]
    [InlineData("id,Capacity (MW),Min (fraction),c1\nA,80,0.25,5", "", "{'minMw':20}")]
    [InlineData("id,min,max,c1,Start cost,Committed\nA,20,80,5,9,1", "", "{'mayStop':true,'initialMw':20}")]
    public void Import_ColumnsOfTheUnit_AreConverted(string table, string options, string expected)
    {
        JsonNode unit = First(table, options);

        Assert.All(JsonNode.Parse(expected.Replace('\'', '"'))!.AsObject(), member => ExpectJson(member.Value?.ToJsonString() ?? "null", unit[member.Key]));
    }

    [Theory]
    [InlineData("Heat rate (Btu/kWh),No-load cost ($/h),Fuel price ($/MMBtu),VOM,CO2 (kg/MMBtu)", "8000,90,3,2,53", "{'CO2':{'c1':424}}")]
    [InlineData("L/h at 50%,L/h at 100%,Fuel price ($/L),CO2 (kg/L)", "15,27,2,2.5", "{'CO2':{'c0':7.5,'c1':0.6}}")]
    [InlineData("Efficiency,Fuel price (EUR/GJ),CO2 (t/MWh_th)", "0.4,8,0.2", "{'CO2':{'c1':0.5}}")]
    [InlineData("Cost ($/MWh),CO2 (kg/MMBtu)", "30,53", "null")]
    public void Import_EmissionForEachUnitOfFuel_FollowsTheFuelCurve(string headings, string cells, string expected) =>
        ExpectJson(expected, First($"id,Pmin MW,Pmax MW,{headings}\nA,50,100,{cells}")["fuels"]![0]!["emissions"]);

    [Fact]
    public void Import_StepsOfHeatRate_BecomeSegments()
    {
        JsonNode unit = First("""
            GEN UID,Gen ID,PMax MW,PMin MW,Start Time Cold Hr,Start Heat Cold MBTU,Start Heat Hot MBTU,Non Fuel Start Cost $,Fuel Price $/MMBTU,Output_pct_0,Output_pct_1,Output_pct_2,Output_pct_3,HR_avg_0,HR_incr_1,HR_incr_2,HR_incr_3,VOM,Emissions NOX Lbs/MMBTU
            7_CT_1,1,100,40,6,50,20,5,2,0.4,0.7,1,NA,12000,8000,9000,NA,1,0.5
            """);

        ExpectJson("[{'fromMw':40,'toMw':70,'cost':{'c0':320,'c1':17}},{'fromMw':70,'toMw':100,'cost':{'c0':180,'c1':19}}]", unit["fuels"]);
        Assert.Equal(("7_CT_1", 45, 105, 360), ((string?)unit["id"], (int)unit["startCost"]!, (int)unit["coldStartCost"]!, (int)unit["coldAfterMinutes"]!));
    }

    [Theory]
    [InlineData("Status", "1", "0", "A")]
    [InlineData("Status", "In service", "Retired", "A")]
    [InlineData("active", "False", "", "B")]
    [InlineData("Out of service", "x", "no", "B")]
    [InlineData("Qty", "2", "1", "A-1 A-2 B")]
    [InlineData("Units", "0", "3", "B-1 B-2 B-3")]
    [InlineData("Number of identical units", "1", "2", "A B-1 B-2")]
    [InlineData("Status (1=on)", "0", "1", "B")]
    [InlineData("State", "on", "off", "A")]
    [InlineData("State", "TX", "IN", "A B")]
    [InlineData("No", "1", "2", "A B")]
    [InlineData("Availability", "0.95", "1", "A B")]
    [InlineData("Committed", "1", "0", "A")]
    [InlineData("Operational status", "(OP) Operating", "(OS) Out of service", "A")]
    [InlineData("Condition", "OK", "Forced outage", "A")]
    [InlineData("Avail.", "N", "Y", "B")]
    [InlineData("Exclude", "", "x", "A")]
    [InlineData("Availability (%)", "100", "0", "A")]
    [InlineData("Use", "Standby", "Prime", "A B")]
    [InlineData("AGC", "on", "off", "A B")]
    [InlineData("# of turbines", "2", "1", "A-1 A-2 B")]
    [InlineData("Number", "2", "2", "A-1 A-2 B-1 B-2")]
    [InlineData("Number", "1", "2", "A B")]
    public void Import_ServiceAndCounts_DecideWhichUnitsThereAre(string heading, string first, string second, string ids) =>
        Assert.Equal(ids.Split(' '), Import($"Name,min,max,c1,{heading}\nA,1,2,3,{first}\nB,1,2,3,{second}").Json["units"]!.AsArray().Select(unit => (string?)unit!["id"]));

    [Fact]
    public void Import_LossesOfTheListedRows_FollowServiceAndCounts() =>
        ExpectJson("[[0.003,0.003],[0.003,0.003]]", Import("id,min,max,c1,Count\nA,1,2,3,0\nB,1,2,3,2", "", "0.001,0.002\n0.002,0.003").Json["losses"]!["b"]);

    [Fact]
    public void Import_FuelLineThroughTheOrigin_HasNoConstant() =>
        ExpectJson("{'c1':420}", First("id,Rated kW,L/h at 75%,L/h at 100%\nA,400,84,112", "--fuel-price 1.5")["fuels"]![0]!["cost"]);

    [Theory]
    [InlineData("id,min,max,c1,Status\nA,1,2,3,Refit", "line 2, column 5", "yes or no")]
    [InlineData("id,min,max,c1,Count\nA,1,2,3,1.5", "line 2, column 5", "whole number")]
    [InlineData("id,min,max,c1,O&M\nA,1,2,3,4", "column 5", "per hour or per energy")]
    [InlineData("id,min,max,Cost\nA,1,2,3", "column 4", "Cost ($/MWh)")]
    [InlineData("id,Min gen level,max,c1\nA,1,2,3", "column 2", "least output")]
    [InlineData("id,max,Heat rate (Btu/kWh)\nA,2,9000", "one MMBtu", "--fuel-price")]
    [InlineData("id,max,Variable cost ($/MWh),Heat rate,Fuel price\nA,2,3,9,4", "column 3", "VOM")]
    [InlineData("id,Max kW,c1 ($/kWh),Min up time\nA,2,3,30", "column 4", "(min) or (h)")]
    [InlineData("id,max,c1,Number\nA,2,3,4\nB,2,3,2", "column 4", "head it Count")]
    [InlineData("id,max,c1,Notes\nA,2,3,new\nB,2,3,Retired", "line 3, column 4", "In service")]
    [InlineData("id,max,Efficiency,Fuel cost (EUR/MWh)\nA,2,0.4,30", "column 4", "of fuel or of output")]
    [InlineData("id,Existing_Cap_MW,Min_Power,c1\nA,90,0.4,3", "column 3", "(MW) or (pu)")]
    public void Import_DoubtfulColumn_NamesThePlaceAndRemedy(string table, string place, string remedy) => Import(table).ExpectBadInput(place, remedy);

    [Fact]
    public void Explain_AnySlipOfAKnownName_SuggestsAHeadingThatIsRead()
    {
        string[] suggestions = [.. Vocabulary.Fields.Keys.Select(name => Regex.Match(NearMiss.Explain(new Cell(1, 0, name[..^1] + "q"), _ => false) ?? "", "did you mean \"(.*)\"").Groups[1].Value).Where(name => name.Length > 0).Distinct()];

        Assert.InRange(suggestions.Length, 15, 100);
        Assert.All(suggestions, name => Assert.NotNull(Heading.Parse(new Cell(1, 0, name))));
    }

    [SkippableFact]
    public void Run_ReportedInputs_GiveTheirValues()
    {
        string root = Outside.ReferenceFile("inputs/reported");
        foreach (JsonNode? row in JsonNode.Parse(File.ReadAllText(Path.Combine(root, "expected.json")))!.AsArray())
        {
            string Locate(string word) => Path.Combine(root, (string)row!["folder"]!, word) is var path && File.Exists(path) ? path : word;
            var run = CliRun.InProcess([.. ((string)row!["command"]!).Split(' ').Select(Locate), "--json"]);
            (string key, JsonNode? value) = row.AsObject().Last();
            if (key == "orRefusalNaming")
            {
                run.ExpectBadInput((string)value!);
            }
            else
            {
                Assert.Equal((double)value!, (double)run.Json[key]!, 1e-6 * (double)value!);
            }
        }
    }

    private static JsonNode First(string table, string options = "") => Import(table, options).Json["units"]![0]!;
}
