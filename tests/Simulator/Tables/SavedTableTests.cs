using System.Globalization;
using System.Text;
using Basepoint.Tables.Sheets;
using Basepoint.Tests.Cli;
using static Basepoint.Tests.Tables.TableRun;

namespace Basepoint.Tests.Tables;

/// <summary>One table, in the ways that people save it.</summary>
public class SavedTableTests
{
    [SkippableTheory]
    [InlineData("units.csv", "--demand 200", 2516.667, new[] { 166.667, 33.333 })]
    [InlineData("units-excel.csv", "--demand 200", 2516.667, new[] { 166.667, 33.333 })]
    [InlineData("units-abc.tsv", "--demand 200 --quadratic a", 2516.667, new[] { 166.667, 33.333 })]
    [InlineData("gensets.csv", "--demand 0.6 --fuel-price 1.5", 253.35, new[] { 0.3375, 0.1875, 0.075 })]
    public void Solve_SampleAndItsWorkbook_GiveTheStatedResult(string name, string options, double cost, double[] outputsMw)
    {
        string path = Outside.ReferenceFile("inputs/" + name);
        string text = File.ReadAllText(path).ReplaceLineEndings("\n");
        string cells = text.Contains(';') ? text.Replace(',', '.').Replace(';', ',') : text.Replace('\t', ',');

        foreach (byte[] file in new[] { File.ReadAllBytes(path), Xlsx.Of(("Units", cells)) })
        {
            var result = Run("solve", file, options + " --json", name: file[0] == 'P' ? "units.xlsx" : name).Json;
            Assert.Equal(cost, (double)result["fuelCost"]!, 0.001);
            Assert.Equal(outputsMw, result["outputsMw"]!.AsArray().Select(mw => (double)mw!), (one, other) => Math.Abs(one - other) < 0.0005);
        }
    }

    [Theory]
    [InlineData("Süd, 2026;;\r\n;;\r\nUnit;Pmin (MW);Pmax (MW);C0;C1;C2\r\nA ;20,0;200,0;100,0;10,0;0,01\r\n;;\r\nB;10,0;100,0;50,0;12,0;0,02")]
    [InlineData("sep=|\nNAME|P_MIN|P_MAX|C0|C1|C2\nA|20|200|100|10|1E-2\nB|10|100|50|12|2E-2\nTotal|30|300")]
    [InlineData("id, minMw, maxMw, c0, c1, c2\rA, 20, 200, 100, 10, \"0,01\"\rB, 10, 100, 50, 12, \"0,02\"\r")]
    [InlineData("```csv\nid,minMw,maxMw,c0,c1,c2\nA,20,200,100,10,0.01\nB,10,100,50,12,0.02\n```\n")]
    [InlineData("id  min  max  c0  c1  c2\nA   20  200  100  10  0.01\nB   10  100  50  12  0.02\n")]
    [InlineData("Gen,Min,Max,a,b,c\n,kW,kW,$/kW²h,$/kWh,$/h\nA,20000,200 000,1e-8,0.01,$100\nB,10000 kW,100000,2e-8,0.012,50\n")]
    [InlineData("id,Min MW,Max MW,c0,c1,c2,Notes\n,MW,MW,,,,\nA,20,200,100,10,0.01,\n,,,,,,serviced\nB,10,100,50,12,0.02,\n")]
    [InlineData("Unit,Min MW,Max MW,No Load ($/h),Incremental Cost ($/MWh),Quadratic ($/MW2h)\nA,20,200,100,10,0.01\nB,10,100,50,12,0.02\n")]
    [InlineData("Unit,Limits (MW),,Cost,,c2\n,Min,Max,c0,c1,\nA,20,200,100,10,0.01\nB,10,100,50,12,0.02\n")]
    public void Import_AnotherSpelling_GivesTheCleanUnits(string table) => ExpectPair(Import(table));

    [Fact]
    public void Import_KilowattsInAGroupHeading_AreNotTakenForMegawatts()
    {
        const string Table = "Unit,Limits (kW),,Cost,,\n,Min,Max,c0 ($/h),c1 ($/MWh),c2 ($/MW2h)\nA,20000,200000,100,10,0.01\nB,10000,100000,50,12,0.02\n";

        Import(Table).ExpectBadInput("Limits (kW)", "--power-unit");
        ExpectPair(Import(Table, "--power-unit kW"));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("iso-8859-1", false)]
    public void Import_AnyEncoding_KeepsTheIds(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        CliRun run = Run("import", [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Pair.Replace("A,", "Süd,"))]);

        Assert.Equal("Süd", (string?)run.Json["units"]![0]!["id"]);
    }

    [Theory]
    [InlineData("1,250", "10", "--decimal point", 1250)]
    [InlineData("1,250", "10", "--decimal comma", 1.25)]
    [InlineData("1,250", "10,5", "", 1.25)]
    [InlineData("1.250", "10,5", "", 1250)]
    [InlineData("1.250,5", "10", "", 1250.5)]
    [InlineData("1'250.5", "10", "", 1250.5)]
    public void Import_GroupedNumber_IsSettledByTheOptionOrItsNeighbours(string max, string c1, string options, double maxMw) =>
        Assert.Equal(maxMw, (double)Import($"id;min;max;c1\nA;0;{max};{c1}", options).Json["units"]![0]!["maxMw"]!);

    [Fact]
    public void Read_SeededNumbersInEachLocale_ComeBackOrAreRefusedAsAmbiguous()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            (string point, string group) = new[] { (".", ","), (",", "."), (",", " "), (".", "'") }[trial % 4];
            int decimals = random.Next(5);
            double value = Math.Round((random.NextDouble() - 0.2) * Math.Pow(10, random.Next(8)), decimals);
            string text = value.ToString($"N{decimals}", new NumberFormatInfo { NumberDecimalSeparator = point, NumberGroupSeparator = group });
            Sheet sheet = SheetFile.Read(Encoding.UTF8.GetBytes($"a;b\n1;{text}\n2;2\n"), "t")[0];
            Cell cell = sheet.Rows.ElementAt(1)[1];

            Assert.Equal(value, new SheetNumbers(sheet, [cell], point == "." ? DecimalMark.Point : DecimalMark.Comma).Read(cell, "b"));
            Exception? refusal = Record.Exception(() => Assert.Equal(value, new SheetNumbers(sheet, [cell], null).Read(cell, "b")));
            Assert.True(refusal is null || refusal.Message.Contains("is ambiguous", StringComparison.Ordinal), $"{text}: {refusal?.Message}");
        }
    }

    [Fact]
    public void Import_Workbook_TakesSavedFormulasAndFindsItsSheets()
    {
        byte[] file = Xlsx.Of(("Cover", "Our plant"), ("Fleet", "Revised,@46000\n\n" + Pair.Replace(",200,", ",=B4*10→200,")), ("B", "1e-5,0\n0,2e-5"));
        CliRun run = Run("import", file, "--losses b", name: "units.xlsx");

        ExpectPair(run);
        ExpectJson("[[1e-5,0],[0,2e-5]]", run.Json["losses"]!["b"]);
        Assert.Contains("not read: \"Cover\"", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Import_WorkbookWithPercentages_ReadsHeadingsAndCells() => ExpectJson(
        "[{'fromMw':0.03,'toMw':0.1,'cost':{'c0':8,'c1':480}}]",
        Run("import", Xlsx.Of(("S", "Name,Min %,Rated kW,25%,100%\nDG,30%,100,10,28")), "--fuel-price 2").Json["units"]![0]!["fuels"]);

    [Theory]
    [InlineData("#DIV/0!", "\"#DIV/0!\" is not a number")]
    [InlineData("=1/100", "formula without a saved value")]
    [InlineData("@46000", "is a date")]
    [InlineData("1%", "\"1%\" is not a number")]
    public void Import_WorkbookCellThatIsNoNumber_IsNotTakenForZero(string cell, string cause) =>
        Run("import", Xlsx.Of(("S", Pair.Replace("0.01", cell)))).ExpectBadInput("sheet \"S\": cell F2", cause);

    [Fact]
    public void Import_TwoSheetsOfUnits_AsksWhich()
    {
        byte[] file = Xlsx.Of(("North", Pair.Replace("A,", "N,")), ("South", Pair));

        Run("import", file).ExpectBadInput("\"North\", \"South\"", "--sheet");
        ExpectPair(Run("import", file, "--sheet south"));
    }

    [Fact]
    public void Import_DamagedWorkbook_SaysSo() => Run("import", Xlsx.Of(("S", Pair))[..300]).ExpectBadInput("damaged");
}
