using System.Globalization;
using System.Text;
using Basepoint.Tables.Profiles;

namespace Basepoint.Tests.Tables.Profiles;

/// <summary>The layouts of system operators', meters' and loggers' files.</summary>
public sealed class ProfileFormTests
{
    [Theory]
    [InlineData("Timestamp,80412\n2026-02-03 00:00,17\n2026-02-03 00:15,20\n2026-02-03 00:30,23", 15)]
    [InlineData("Meter readings\nSite,North\nZeit,7\n00:00,17\n00:15,20\n00:30,23", 15)]
    [InlineData(",0\n2026-02-03 00:00,17\n2026-02-03 00:30,20\n2026-02-03 01:00,23", 30)]
    [InlineData(",3\n0,17\n1,20\n2,23", 45)]
    [InlineData("Export,June\nRead at,80412\n2026-02-03 00:00,17\n2026-02-03 00:15,20\n2026-02-03 00:30,23", 15)]
    [InlineData("80412,Read at\n17,2026-02-03 00:00\n20,2026-02-03 00:15\n23,2026-02-03 00:30", 15)]
    [InlineData("Date,Hour,Load\n03/08/2026,1,17\n03/08/2026,2,20\n03/08/2026,3,\n03/08/2026,4,23", 60)]
    [InlineData("Time,Load zone,Load\n0:00,4001,17\n0:15,4001,20\n0:30,4001,23", 15)]
    [InlineData("Hours_per_period,Time_index,Load\n24,1,17\n,2,20\n,3,23", 45)]
    [InlineData("Hour,2026\n1,17\n2,20\n3,23", 60)]
    [InlineData("Date/Time,Load [kW]\n 12/31  23:45:00,17000\n 12/31  24:00:00,20000\n 01/01  00:15:00,23000", 15)]
    [InlineData("Zeit;Last\n28.02. 23:40;17\n28.02. 23:50;20\n01.03. 00:00;23", 10)]
    [InlineData("Time,Load\nFeb 29 23:30,17\nMar 1 00:00,20\nMar 1 00:30,23", 30)]
    [InlineData("Time,Load\n3 Feb 00:00,17\n3 Feb 00:15,20\n3 Feb 00:30,23", 15)]
    [InlineData("start_utc,load_area,mw,checked\n2/3/2026 4:00:00 AM,AB,17,True\n2/3/2026 5:00:00 AM,AB,20,True\n2/3/2026 6:00:00 AM,AB,23,True", 60)]
    [InlineData("Time,Load\n0:00,17\n0:05,20\n0:10,23\n0:15,\n0:20,N/A", 5)]
    [InlineData("Time,Load\n2026-02-03 03:00,-\n2026-02-03 02:00,23\n2026-02-03 01:00,20\n2026-02-03 00:00,17", 60)]
    [InlineData("Time,Load\n2026-03-29 01:00,17\n2026-03-29 02:00,\n2026-03-29 03:00,20\n2026-03-29 04:00,23", 60)]
    [InlineData("Date,Hour Ending,Load\n11/01/2026,24,17\n11/01/2026,25,20\n11/02/2026,1,23", 60)]
    [InlineData("Date,Hour,Load\n2026-03-29,22,17\n2026-03-29,23,20\n2026-03-30,1,23", 60)]
    [InlineData("Date,HE,Load\n2026-11-01,02,17\n2026-11-01,02X,20\n2026-11-01,03,23", 60)]
    [InlineData("Year,Month,Day,Hour,Minute,Load\n2026,12,31,23,30,17\n2027,1,1,0,0,20\n2027,1,1,0,30,23", 30)]
    [InlineData("Month,Day,Hour,Minute,Load\nJan,31,22,30,17\nJan,31,23,30,20\nFeb,1,0,30,23", 60)]
    [InlineData("Hour,Minute,Load\n0,30,17\n1,0,20\n1,30,23", 30)]
    [InlineData("Date,Hour,Interval,Load\n2026-02-03,1,3,17\n2026-02-03,1,4,20\n2026-02-03,2,1,23", 15)]
    [InlineData("Date,Time,Load\n2026-02-03,0030,17\n2026-02-03,0100,20\n2026-02-03,0130,23", 30)]
    [InlineData("SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND\n25-OCT-2026,49,17\n25-OCT-2026,50,20\n26-OCT-2026,1,23", 30)]
    [InlineData("Date,Period,Load\n2026-02-03,95,17\n2026-02-03,96,20\n2026-02-04,1,23", 15)]
    [InlineData("entity,state,last_changed\ns,17,2026-02-03T00:00:00.9Z\ns,20,2026-02-03T00:00:59.2Z\ns,23,2026-02-03T00:02:01.0Z", 1)]
    [InlineData("Time,Value,Unit\n0:00,4250,kWh\n0:15,5000,kWh\n0:30,5750,kWh", 15)]
    [InlineData("Time,Demand (kVA),Demand (kWe)\n0:00,1,17000\n0:15,1,20000\n0:30,1,23000", 15)]
    [InlineData("Time,Load (K W)\n0:00,17000\n0:15,20000\n0:30,23000", 15)]
    [InlineData("TIME,LOADKW\n0:00,17000\n0:15,20000\n0:30,23000", 15)]
    [InlineData("Time,Load (kW-hr)\n0:00,4250\n0:15,5000\n0:30,5750", 15)]
    [InlineData("Time,Load (MWh/h)\n0:00,17\n0:15,20\n0:30,23", 15)]
    [InlineData("Interval (15 min),Load\n1,17\n2,20\n3,23", 15)]
    [InlineData("Date,Interval (15 min),Load\n2026-02-03,1,17\n2026-02-03,2,20\n2026-02-03,3,23", 15)]
    [InlineData("Date,Time (15 min),Load\n2026-02-03,60,17\n2026-02-03,75,20\n2026-02-03,90,23", 15)]
    [InlineData("Half hour,Load\n1,17\n2,20\n3,23", 30)]
    [InlineData("Day,Period,Load\n1,95,17\n1,96,20\n2,1,23", 15)]
    [InlineData("Day,Load\n1,17\n2,20\n3,23", 1440)]
    [InlineData("Start;Load\n00.30;17\n00.45;20\n01.00;23", 15)]
    [InlineData("Hour,Load\n0800,17\n0900,20\n1000,23", 60)]
    [InlineData("Hour,Load\n00.00,17\n00.25,20\n00.50,23", 15)]
    [InlineData("YYYY,MM,DD,hh,mm,Load\n2026,2,3,0,50,17\n2026,2,3,1,0,20\n2026,2,3,1,10,23", 10)]
    [InlineData("Date,Hour,Load\n2026-11-01,2,17\n2026-11-01,25,20\n2026-11-01,3,23", 60)]
    [InlineData("Date,Hour,Load\n2026-02-03,23,17\n2026-02-03,24,20\n2026-02-03,25,\n2026-02-04,1,23", 60)]
    [InlineData("Month,Day,Hour,Load\n11,1,24,17\n11,1,25,20\n11,2,1,23", 60)]
    [InlineData("Time,Load,MW\n0:00,Total,17\n0:15,Total,20\n0:30,Total,23", 15)]
    [InlineData("Time,Load (кВт)\n0:00,17000\n0:15,20000\n0:30,23000", 15)]
    [InlineData("Time,Feeder_A\n0:00,17\n0:15,20\n0:30,23", 15)]
    [InlineData("Time,Current demand\n0:00,17\n0:15,20\n0:30,23", 15)]
    public void Read_PublishedLayouts_GiveTheSameLoads(string text, double minutes)
    {
        LoadProfile profile = Read(text, new ProfileOptions { UsualMinutes = 45 });

        Assert.Equal([17, 20, 23], profile.DemandsMw);
        Assert.Equal(minutes, profile.IntervalMinutes);
    }

    [Theory]
    [InlineData("Time,Demand (kVA)\n0:00,200\n0:15,300", "line 1, column 2", "kVA")]
    [InlineData("Time,Load %\n0:00,20\n0:15,30", "line 1, column 2", "is in %")]
    [InlineData("Time,Load\n,[A]\n0:00,20\n0:15,30", "line 1, column 2", "is in A")]
    [InlineData("Time,Value,UOM\n0:00,20,kVAh\n0:15,30,kVAh", "line 2, column 3", "kVAh")]
    [InlineData("Time,Meter reading (kWh)\n0:00,9020\n0:15,9030\n0:30,9045", "line 1, column 2", "differences")]
    [InlineData("Time,Load\n2026-W05-2 00:00,1\n2026-W05-2 00:15,1", "line 2, column 1", "--interval")]
    [InlineData("Time,Load factor\n0:00,0.2\n0:15,0.3", "line 1, column 2", "no unit of active power")]
    [InlineData("Time,Load\nnoon,1\n0:15,1\n0:30,1", "column 1", "--interval")]
    [InlineData("80412\n17\n20\n23", "line 1", "heading")]
    [InlineData("Time,Load\n0:00,1\n0:15,N/A\n0:30,1", "line 3", "--fill")]
    [InlineData("Time,Load\n2026-02-01 01:00,1\n2026-02-01 02:00,\n2026-02-01 03:00,1", "line 3", "--fill")]
    [InlineData("Time,Load\n0:00,1\n0:15,1\n0:30,1\n1:00,1", "line 5", "--fill")]
    [InlineData("Time,Load\n0:00,1\n0:07,1\n0:19,1", "line 4", "--resample")]
    [InlineData("Date,Hour,Load\n2026-02-03,22,1\n2026-02-03,23,1\n2026-02-04,1,1\n2026-02-04,24,1", "line 4", "--fill")]
    [InlineData("Year,Month,Day,Hour,Load\n2026,2,28,23,1\n2026,2,29,0,1", "line 3", "no date")]
    [InlineData("Time,Zone,Load\n0:00,N,1\n0:00,S,1\n0:05,N,1\n0:05,S,1", "line 3", "a row for each \"Zone\"")]
    [InlineData("Time,Load\n2026-11-15 00:00,1\n2026-11-15 01:00,1\n2026-11-15 03:00,1", "line 4", "--fill")]
    [InlineData("Time,Load\n2026-10-25 00:00,1\n2026-10-25 01:00,1\n2026-10-25 03:00,1", "line 4", "--fill")]
    [InlineData("Time (UTC),Load\n2026-03-29 00:00,1\n2026-03-29 01:00,1\n2026-03-29 03:00,1", "line 4", "--fill")]
    [InlineData("Time,Load\n2026-03-29 00:00,1\n2026-03-29 01:00,1\n2026-03-29 01:00,1", "line 4", "repeats")]
    [InlineData("Load in % of peak\nTime,Load\n0:00,20\n0:15,30", "line 1", "is in %")]
    [InlineData("Time,Load ('000 kW)\n0:00,20\n0:15,30", "column 2", "factor")]
    [InlineData("Elapsed,Load\n0,1\n15,1\n30,1", "line 3", "no unit")]
    [InlineData("Month,Load\nJan,1\nFeb,1", "line 3", "--interval")]
    [InlineData("Time,Load\n0:00,1\n0:15,-999\n0:30,1", "line 3", "--fill")]
    public void Read_WhatWouldBeMisread_IsRefusedWithItsRemedy(string text, string place, string remedy)
    {
        string message = Assert.Throws<InvalidDataException>(() => Read(text)).Message;

        Assert.Contains(place, message);
        Assert.Contains(remedy, message);
    }

    [Theory]
    [InlineData("Apparent power")]
    [InlineData("Power factor")]
    [InlineData("PF")]
    [InlineData("Load_A")]
    [InlineData("Load in VA")]
    [InlineData("Current")]
    [InlineData("Normalized load")]
    [InlineData("Load (% of 500 kW)")]
    public void Read_LoadThatIsNoPower_IsRefusedAloneAndPassedOverBesideOne(string heading)
    {
        Assert.Contains("no unit of active power", Assert.Throws<InvalidDataException>(() => Read($"Time,{heading}\n0:00,1\n0:15,2")).Message);
        Assert.Equal([17, 20], Read($"Time,{heading},Load\n0:00,1,17\n0:15,2,20").DemandsMw);
    }

    [Theory]
    [InlineData("Hora {0}", 24, "", 100)]
    [InlineData("{0:00}00", 24, "", 100)]
    [InlineData("{1}-{0}", 24, "", 100)]
    [InlineData("I{0}", 48, "Total kWh", 0.2)]
    public void Read_DaysUnderAnyNumberedHeadings_AreUnfolded(string form, int count, string total, double mw)
    {
        string header = string.Join(',', Enumerable.Range(1, count).Select(number => string.Format(CultureInfo.InvariantCulture, form, number, number - 1)));
        string day = string.Concat(Enumerable.Repeat(",100", count)) + (total.Length > 0 ? $",{100 * count}" : "");

        Assert.Equal(Enumerable.Repeat(mw, 2 * count), Read($"Date,{header},{total}\n2026-02-03{day}\n2026-02-04{day}").DemandsMw);
    }

    [Fact]
    public void Read_ZonesHeadedByNumbers_AreChosenByNameOrPlace()
    {
        const string text = "Year,Month,Day,Period,1,2\n2026,2,3,1,17,5\n2026,2,3,2,20,6";

        Assert.Equal([17, 20], Read(text, new ProfileOptions { Column = "5" }).DemandsMw);
        Assert.Equal([5, 6], Read(text, new ProfileOptions { Column = "2" }).DemandsMw);
    }

    [Fact]
    public void Read_ShuffledDaysAroundAChangeOfTheClocks_AreSorted()
    {
        var start = new DateTime(2026, 10, 23);
        var rows = Enumerable.Range(0, (5 * 48) + 2).Select(at => (Time: start.AddMinutes(30 * (at < 102 ? at : at - 2)), Load: at)).ToList();
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            var days = rows.GroupBy(row => row.Time.Date).OrderBy(_ => random.Next()).SelectMany(day => day);

            LoadProfile profile = Read("Time,Load\n" + string.Join('\n', days.Select(row => FormattableString.Invariant($"{row.Time:s},{row.Load}"))));

            Assert.Equal(rows.Select(row => (double)row.Load), profile.DemandsMw);
        }
    }

    [Theory]
    [InlineData("Date", "2026-02-03", "2026-02-04", "{0}", 24)]
    [InlineData("Year,Month,Day", "2026,2,3", "2026,2,4", "h{0}", 24)]
    [InlineData("Date", "03/02/2026", "04/02/2026", "{0}", 96)]
    [InlineData("Date", "2026-02-03", "2026-02-04", "{1:HH:mm}", 48)]
    public void Read_ADayInEachRow_GivesItsIntervalsInTurn(string dateHeading, string first, string second, string heading, int count)
    {
        int[] periods = [.. Enumerable.Range(1, count)];
        string header = string.Join(',', periods.Select(period => string.Format(CultureInfo.InvariantCulture, heading, period, DateTime.UnixEpoch.AddMinutes(period * 1440 / count))));

        LoadProfile profile = Read($"{dateHeading},{header},Total\n{first},{string.Join(',', periods)},9\n{second},{string.Join(',', periods.Select(period => period + count))},9");

        Assert.Equal(Enumerable.Range(1, 2 * count).Select(load => (double)load), profile.DemandsMw);
        Assert.Equal(1440 / count, profile.IntervalMinutes);
        Assert.Equal(new DateTime(2026, 2, 3), profile.Starts![0]);
    }

    [Fact]
    public void Read_SkippedHourBetweenTwoRows_KeepsTheInterval() =>
        Assert.Equal(60, Read("Time,Load\n2026-03-29 01:00,17\n2026-03-29 02:00,\n2026-03-29 03:00,20").IntervalMinutes);

    [Fact]
    public void Read_NamedDaysWithoutDates_FollowEachOther()
    {
        string periods = string.Join(',', Enumerable.Range(1, 48));

        LoadProfile profile = Read($"Day,{periods}\nMon,{periods}\nTue,{periods}");

        Assert.Equal((30, 96), (profile.IntervalMinutes, profile.DemandsMw.Length));
    }

    [Fact]
    public void Read_Fill_DrawsLinesThroughLoadsAndHoldsPrices()
    {
        const string text = "Time,Load,Price\n2026-02-03 00:00,10,5\n2026-02-03 00:15,N/A,N/A\n2026-02-03 00:30,30,7\n2026-02-03 01:15,60,9";

        LoadProfile profile = Read(text, new ProfileOptions { Fills = true, Series = new SeriesRequest([], [], "Grid") });

        Assert.Equal([10, 20, 30, 40, 50, 60], profile.DemandsMw);
        Assert.Equal([5, 5, 7, 7, 7, 9], profile.ImportPrice!);
        Assert.Equal("2026-02-03 00:45", profile.Times![3]);
        Assert.Contains(profile.Notes, note => note.Contains("added 2 missing intervals"));
    }

    [Theory]
    [InlineData("0:00,10\n0:05,40\n0:12,10\n0:20,40\n0:26,40", 15, false, new[] { 24.0, 30 })]
    [InlineData("0:15,10\n0:30,20\n0:45,30\n1:00,40", 60, false, new[] { 25.0 })]
    [InlineData("0:00,10\n1:00,20", 30, false, new[] { 10.0, 10, 20, 20 })]
    [InlineData("0:00,10\n0:15,10\n0:30,10\n1:15,40", 15, true, new[] { 10.0, 10, 10, 20, 30, 40 })]
    public void Read_Resample_GivesTheMeansOverTime(string rows, double minutes, bool fills, double[] expected)
    {
        LoadProfile profile = Read("Time,Load\n" + rows, new ProfileOptions { ResampleMinutes = minutes, Fills = fills });

        Assert.Equal(expected, profile.DemandsMw);
        Assert.Equal(minutes, profile.IntervalMinutes);
        Assert.Contains(profile.Notes, note => note.Contains("--resample"));
    }

    [Fact]
    public void Read_ResampleOverAGap_AsksForFill() =>
        Assert.Contains("--fill", Assert.Throws<InvalidDataException>(() => Read("Time,Load\n0:00,1\n0:05,1\n0:10,1\n3:00,1", new ProfileOptions { ResampleMinutes = 15 })).Message);

    [Fact]
    public void Read_ALineOfMegabytes_IsRefusedBeforeItIsParsed()
    {
        byte[] file = Encoding.UTF8.GetBytes("Time,Load\n" + new string(',', 4_000_000));
        long before = GC.GetAllocatedBytesForCurrentThread();

        string message = Assert.Throws<InvalidDataException>(() => ProfileReader.Read(file, "load.csv", new ProfileOptions())).Message;

        Assert.Contains("line 2", message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 6L * file.Length);
    }

    private static LoadProfile Read(string text, ProfileOptions? options = null) => ProfileReader.Read(Encoding.UTF8.GetBytes(text), "load.csv", options ?? new ProfileOptions());
}
