using Basepoint.Runtime;

namespace Basepoint.Tests.Runtime;

public sealed class LiveLimitsTests
{
    private readonly Site site = new();

    public static TheoryData<string, string> Unhonoured => new()
    {
        { "batteries", """[{"id":"S","capacityMwh":1,"maxChargeMw":1,"maxDischargeMw":1}]""" },
        { "renewables", """[{"id":"S","maxMw":1}]""" },
        { "grid", """{"id":"S","maxImportMw":1}""" },
        { "reserveLoadShare", "0.1" },
        { "coverLargestUnit", "true" },
    };

    [Theory]
    [MemberData(nameof(Unhonoured))]
    public void Start_FleetWithWhatTheLoopCannotHonour_IsRefusedByName(string key, string value) =>
        Assert.Contains("cannot honour the case's " + key, Assert.Throws<ConfigException>(() => site.Run(fleet: With(key, value))).Message, StringComparison.Ordinal);

    [Theory]
    [MemberData(nameof(Unhonoured))]
    public void FleetCommand_WithWhatTheLoopCannotHonour_IsRefusedByName(string key, string value)
    {
        site.Run();

        Assert.Contains("cannot honour the case's " + key, site.Refuse($$"""{"id":"c1","fleet":{{With(key, value)}}}"""), StringComparison.Ordinal);
    }

    private static string With(string key, string value) => $"{{\"{key}\":{value},{Site.Fleet().TrimStart()[1..]}";
}
