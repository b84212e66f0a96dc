using System.Globalization;
using System.Text;
using Basepoint.Formats;
using Basepoint.Protocol;

namespace Basepoint.Tests.Protocol;

public class IsoTimeTests
{
    [Fact]
    public void Write_EveryDayPast2100AndSomeOfFiveCenturies_MatchesDotNet()
    {
        var random = new Random(1);
        for (long day = 0; day < 500 * 366; day += day < 140 * 366 ? 1 : 37)
        {
            long unixTimeMs = (day * 86_400_000) + random.Next(1, 86_400_000);
            Assert.Equal(DateTimeOffset.FromUnixTimeMilliseconds(unixTimeMs).ToString("\\\"yyyy-MM-ddTHH:mm:ss.fffZ\\\"", CultureInfo.InvariantCulture), Text(unixTimeMs));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-5)]
    [InlineData(long.MaxValue)]
    public void Write_ClockIsUnsetOrAbsurd_IsNull(long unixTimeMs) => Assert.Equal("null", Text(unixTimeMs));

    private static string Text(long unixTimeMs)
    {
        var json = new JsonWriter(32);
        IsoTime.Write(json, unixTimeMs);
        return Encoding.UTF8.GetString(json.ToArray());
    }
}
