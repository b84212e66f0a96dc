using System.Text;
using Basepoint.Tables.Profiles;

namespace Basepoint.Tests.Tables.Profiles;

public sealed class ProfileReaderTests
{
    [Theory]
    [InlineData(15, "2026-12-25T23:45:00Z", "2026-12-26T00:00:00Z", "2026-12-26T00:15:00Z")]
    [InlineData(15, "25.12.2026 23:45", "25.12.2026 24:00", "26.12.2026 00:15")]
    [InlineData(30, "12/25/2026 11:30 PM", "12/26/2026 12:00 AM", "12/26/2026 12:30 AM")]
    [InlineData(60, "1/2/26 23:00", "2/2/26 0:00", "2/2/26 1:00")]
    [InlineData(60, "1/2/26 23:00", "1/3/26 0:00", "1/3/26 1:00")]
    [InlineData(5, "25-Dec-2026 10:00", "25-Dec-2026 10:05", "25-Dec-2026 10:10")]
    [InlineData(60, "Fri, Dec 25, 2026 1 PM", "Fri, Dec 25, 2026 2 PM", "Fri, Dec 25, 2026 3 PM")]
    [InlineData(15, "202612250000", "202612250015", "202612250030")]
    [InlineData(30, "23:30", "00:00", "00:30")]
    [InlineData(15, "00:00 - 00:15", "00:15 - 00:30", "00:30 - 00:45")]
    [InlineData(1440, "2026-12-25", "2026-12-26", "2026-12-27")]
    [InlineData(15, "46381", "46381.01042", "46381.02083")]
    [InlineData(10, "1798156800", "1798157400", "1798158000")]
    [InlineData(60, "2026-10-25T02:00+02:00", "2026-10-25T02:00+01:00", "2026-10-25T03:00+01:00")]
    [InlineData(60, "2026-03-29 00:00", "2026-03-29 01:00", "2026-03-29 03:00")]
    [InlineData(60, "2026-10-25 01:00", "2026-10-25 02:00", "2026-10-25 02:00")]
    public void Read_TimesInAUsualSpelling_SetTheInterval(double minutes, string first, string second, string third)
    {
        LoadProfile profile = Read($"Time;Load (MW)\n{first};170\n{second};200,5\n{third};230\n");

        Assert.Equal(minutes, profile.IntervalMinutes);
        Assert.Equal([170, 200.5, 230], profile.DemandsMw);
    }

    [Theory]
    [InlineData("Hour,Load\n23,170\n24,200\n1,230", 60)]
    [InlineData("Minute,Demand kW\n0,170000\n5,200000\n10,230000", 5)]
    [InlineData("Date,Time,Load kWh\n2026-01-05,00:00,42500\n2026-01-05,00:15,50000\n2026-01-05,00:30,57500", 15)]
    [InlineData("Date,Hour,Price,Load\n2026-01-05,23,4,170\n2026-01-05,24,4,200\n2026-01-06,1,4,230", 60)]
    [InlineData("Forecast\nExported,2026-01-04\n\nTime,Load\n0:00,170\n0:30,200\n1:00,230\nTotal,600", 30)]
    [InlineData("Time,Load\n,[kW]\n0:00,170000\n0:30,200000\n1:00,230000", 30)]
    [InlineData("Time,Load\n2026-01-05 02:00,230\n2026-01-05 01:00,200\n2026-01-05 00:00,170", 60)]
    [InlineData("0:00,170 MW\n0:20,200 MW\n0:40,230 MW", 20)]
    [InlineData("170\n200\n230", 45)]
    public void Read_UsualLayouts_GiveTheSameLoads(string text, double minutes)
    {
        LoadProfile profile = Read(text, new ProfileOptions { UsualMinutes = 45 });

        Assert.Equal(minutes, profile.IntervalMinutes);
        Assert.Equal([170, 200, 230], profile.DemandsMw);
    }

    [Theory]
    [InlineData("Time,Load\n0:00,1\n0:15,1\n0:30,1\n1:00,1", "line 5", "--interval")]
    [InlineData("Time,Load\n2026-01-05 01:00,1\n2026-01-05 02:00,1\n2026-01-05 02:00,1", "line 4", "repeats")]
    [InlineData("Date,Load\n01/02/2026,1\n02/02/2026,1", "line 3", "--dates")]
    [InlineData("Time,Load\n0,1\n15,1", "line 3", "--interval")]
    [InlineData("Time,North,South\n0:00,1,2\n0:15,1,2", "line 1", "--column")]
    [InlineData("Time,Load\n0:00,1\n0:15,\n0:30,1", "line 3", "empty")]
    [InlineData("Time,Load\n0:00,1\n0:15,200,5", "line 3", "semicolons")]
    [InlineData("Time,Load\n0:00,1\nnoon,1", "line 3", "not a date or time")]
    public void Read_FaultyOrAmbiguousFile_NamesTheLineAndTheRemedy(string text, string place, string remedy)
    {
        string message = Assert.Throws<InvalidDataException>(() => Read(text)).Message;

        Assert.Contains(place, message);
        Assert.Contains(remedy, message);
    }

    [Fact]
    public void Read_OptionsGiven_SettleWhatIsAmbiguous()
    {
        LoadProfile profile = Read("Date,North,South\n01/02/2026,1,2000\n02/02/2026,1,3000", new ProfileOptions { IsDayFirst = true, Column = "south", Unit = "kW" });

        Assert.Equal(1440, profile.IntervalMinutes);
        Assert.Equal([2, 3], profile.DemandsMw);
    }

    private static LoadProfile Read(string text, ProfileOptions? options = null) => ProfileReader.Read(Encoding.UTF8.GetBytes(text), "load.csv", options ?? new ProfileOptions());
}
