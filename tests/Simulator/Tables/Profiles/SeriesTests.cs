using System.Globalization;
using System.Text;
using Basepoint.Tables.Profiles;
using Basepoint.Tests.Support;

namespace Basepoint.Tests.Tables.Profiles;

public sealed class SeriesTests
{
    private static readonly SeriesRequest Factory = new(["Solar"], ["G1", "G10"], "Grid") { RatingsMw = new Dictionary<string, double> { ["Solar"] = 2, ["G1"] = 1 } };

    [Theory]
    [InlineData("time,load,Solar,importPrice,exportPrice,G1.maxMw,G1.costFactor\n2026-01-31T23:30Z,1,0,120,-5,,1.5\n2026-02-01T00:00Z,1.5,0.5,,40,0.25,")]
    [InlineData("Zeit;Last (kW);PV (kW);Price EUR/kWh;Feed-in tariff ct/kWh;G1 max (kW);G1 cost factor\n31.01.2026 23:30;1000;0;0,12;-0,5;-;1,5\n01.02.2026 00:00;1500;500;;4;250;")]
    [InlineData("Time,Site kWh,solar_kwh,Buy (p/kWh),Sell ($/MWh),G1 available (%),g1.costfactor\n2026-02-01 00:00,750,250,,$40,25%,\n2026-01-31 23:30,500,0,12,-$5,,1.5")]
    [InlineData("Time,Load (K W),Pv (K W),IMPORTPRICE,EXPORTPRICE,G1.MAXMW,G1.COSTFACTOR\n2026-01-31 23:30,1000,0,120,-5,,1.5\n2026-02-01 00:00,1500,500,,40,0.25,")]
    [InlineData("Time,Load (kW),Solar,importPrice,exportPrice,G1.maxMw,G1.costFactor\n2026-01-31 23:30,1000,-2,120,-5,,1.5\n2026-02-01 00:00,1500,500,,40,0.25,")]
    [InlineData("Time,Load,Solar (pu),Spot price,Export price,G1.maxMw,G1.costFactor\n2026-01-31 23:30,1,0,120,-5,,1.5\n2026-02-01 00:00,1.5,0.25,,40,0.25,")]
    public void Read_OwnHeadingsAndUnits_GiveTheSameSeries(string text)
    {
        LoadProfile profile = Read(text, Factory);

        Assert.Equal([1, 1.5], profile.DemandsMw);
        Assert.Equal([0, 0.5], profile.AvailableMw("Solar"));
        Assert.Equal([120, double.NaN], profile.ImportPrice!);
        Assert.Equal([-5, 40], profile.ExportPrice!);
        Assert.Equal([double.NaN, 0.25], profile.MaxMw("G1")!);
        Assert.Equal([1.5, double.NaN], profile.CostFactor("G1")!);
        Assert.Null(profile.MaxMw("G10"));
        Assert.Equal([new DateTime(2026, 1, 31, 23, 30, 0), new DateTime(2026, 2, 1)], profile.Starts!);
        Assert.DoesNotContain(profile.Notes, note => note.Contains("not used"));
    }

    [Theory]
    [InlineData("time,load,Wind\n0:00,1,1", "line 1", "\"Solar\" has no column")]
    [InlineData("time,load,Solar (W/m2)\n0:00,1,800", "line 1", "weather")]
    [InlineData("time,load,Solar\n0:00,1,1\n1:00,1,", "line 3, column 3", "empty")]
    [InlineData("time,load,Solar\n0:00,1,-1", "line 2, column 3", "negative")]
    [InlineData("time,load,Solar,G1.maxMw\n0:00,1,1,-1", "line 2, column 4", "negative")]
    [InlineData("time,load kW,Solar\n0:00,900,0.4", "line 1, column 3", "names no unit")]
    [InlineData("time,load kW,Solar kW,Price\n0:00,900,400,0.2", "line 1, column 4", "per kWh or per MWh")]
    [InlineData("time,load,Solar,Spot price,Retail price\n0:00,1,1,20,90", "line 1, column 5", "importPrice")]
    [InlineData("time,load,Solar,Solar\n0:00,1,1,2", "line 1, column 4", "could both be")]
    public void Read_FaultySeries_NamesThePlaceAndTheCause(string text, string place, string cause)
    {
        string message = Assert.Throws<InvalidDataException>(() => Read(text, Factory)).Message;

        Assert.Contains(place, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Read_ColumnsThatTheCaseHasNoUseFor_EachGetANote()
    {
        LoadProfile profile = Read("time,Site (kW),Price (EUR/kWh),Temp,G2.costFactor\n0:00,1000,0.2,11,1\n1:00,1000,0.2,12,1", new SeriesRequest([], ["G1"], null));

        Assert.Equal([1, 1], profile.DemandsMw);
        Assert.Collection(profile.Notes, note => Assert.Contains("no grid", note), note => Assert.Contains("\"Temp\" is not used", note), note => Assert.Contains("G1.costFactor", note));
    }

    [SkippableFact]
    public void Read_ReferenceProfiles_GiveEveryCellAsWritten()
    {
        foreach (string path in Directory.GetFiles(Outside.ReferenceFile("hybrid"), "*.csv"))
        {
            string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];
            var request = new SeriesRequest([.. lines[0].Intersect(["Solar", "Wind"])], ["Engine1", "Engine2"], "Grid");

            LoadProfile profile = Read(File.ReadAllText(path), request);

            Assert.Equal(lines[0].Except(["time"]).Order(), profile.Series.Keys.Select(key => key.Heading).Order());
            foreach ((SeriesKey key, double[] values) in profile.Series)
            {
                int column = Array.IndexOf(lines[0], key.Heading);
                Assert.Equal(lines[1..].Select(line => line[column] == "" ? double.NaN : double.Parse(line[column], CultureInfo.InvariantCulture)), values);
            }
        }
    }

    private static LoadProfile Read(string text, SeriesRequest request) => ProfileReader.Read(Encoding.UTF8.GetBytes(text), "day.csv", new ProfileOptions { Series = request });
}
