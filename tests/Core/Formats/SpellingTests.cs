using Basepoint.Formats;

namespace Basepoint.Tests.Formats;

public class SpellingTests
{
    [Theory]
    [InlineData("MINMW", "minMw")]
    [InlineData("mxaMw", "maxMw")]
    [InlineData("max_mw", "maxMw")]
    [InlineData("rampUp", "rampUpMwPerH")]
    [InlineData("host", "broker.host")]
    [InlineData("colour", null)]
    [InlineData("", null)]
    public void Nearest_Word_IsWhatWasMeant(string word, string? meant) =>
        Assert.Equal(meant, Spelling.Nearest(word, ["minMw", "maxMw", "rampUpMwPerH", "broker.host", "broker.port"]));

    [Fact]
    public void Quote_LongTextWithAnEscapeCode_IsShortAndPlain() =>
        Assert.Equal($"\"?[2J{new string('x', 56)}...\"", Spelling.Quote("\u001b[2J" + new string('x', 500)));
}
