using System.Text;
using Basepoint.Plant.Scenarios;

namespace Basepoint.Tests.Plant;

public sealed class ScenarioFileTests
{
    private const string Whole = """
        { "format": 1, "hours": 30, "loadMw": [100, 120], "lagS": 2, "settings": { "reserveMw": 10, "solver": "gwo" },
          "events": [ { "at": "25:01:30", "do": "derate", "unit": "B", "maxMw": 60, "forMinutes": 1.5 }, { "at": "6:30", "do": "dead-meter" } ] }
        """;

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void For_FileAsWindowsSavesIt_GivesEveryField(string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        Scenario scenario = new ScenarioFile([.. encoding.GetPreamble(), .. encoding.GetBytes(Whole.ReplaceLineEndings("\r\n"))], "day.json").For(TwoUnits.Fleet());

        Assert.Equal((30, 2), (scenario.Hours, scenario.LagS));
        Assert.Equal([100, 120], scenario.HourlyLoadMw);
        Assert.Equal([new("reserveMw", "10"), new("solver", "gwo")], scenario.Settings);
        Assert.Equal([new(EventKind.Derate, 1, 60, 90_090, 90), new(EventKind.DeadMeter, AtS: 23_400)], scenario.Events);
    }

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 2", "this version reads only \"format\": 1")]
    [InlineData("\"hours\": 30", "\"hours\": 30 30", "line 1, column 28: not valid JSON: '3' is invalid after a value")]
    [InlineData("\"hours\"", "\"houres\"", "unknown key \"houres\"; did you mean \"hours\"?")]
    [InlineData("\"lagS\": 2", "\"lagS\": 2, \"lagS\": 3", "\"lagS\" is given twice")]
    [InlineData("\"lagS\": 2", "\"lagS\": 1e999", "\"lagS\" must be a number from 0 to 3600, without quotes")]
    [InlineData("\"B\"", "\"\\ud800\"", "a \\u escape is not a whole character")]
    [InlineData("\"reserveMw\"", "\"broker.host\"", "settings: the simulation sets \"broker.host\" itself")]
    [InlineData("\"gwo\"", "\"gwo\\nplant = x\"", "settings: \"solver\" must be a key of nf.config, with a number or one line of text")]
    [InlineData("\"hours\": 30", "\"hours\": 24", "event 1: \"at\" is not within the run, which lasts 24 hours; raise \"hours\"")]
    [InlineData("\"unit\": \"B\"", "\"unit\": \"Boiler 7\"", "event 1: unknown unit \"Boiler 7\"")]
    [InlineData("\"maxMw\": 60", "\"maxMw\": 600", "event 1: \"maxMw\" must be a number from 10 to 100, without quotes")]
    [InlineData("\"maxMw\": 60,", "", "event 1: \"maxMw\" is missing")]
    [InlineData("\"6:30\"", "6.5", "event 2: \"at\" must be hours and minutes since the start")]
    [InlineData("dead-meter", "dead-metre", "event 2: unknown action \"dead-metre\"; did you mean \"dead-meter\"?")]
    [InlineData("dead-meter", "load", "event 2: a load event needs either \"byMw\" or \"toMw\"")]
    public void For_FaultyFile_NamesThePlaceAndCause(string good, string bad, string message)
    {
        byte[] file = Encoding.UTF8.GetBytes(Whole.Replace(good, bad, StringComparison.Ordinal));

        InvalidDataException error = Assert.Throws<InvalidDataException>(() => new ScenarioFile(file, "day.json").For(TwoUnits.Fleet()));

        Assert.StartsWith("day.json: " + message, error.Message, StringComparison.Ordinal);
    }
}
