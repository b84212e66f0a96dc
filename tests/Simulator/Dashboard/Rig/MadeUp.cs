namespace Basepoint.Tests.Dashboard.Rig;

/// <summary>Messages of the bundled factory at noon: it charges, exports, curtails, and has lost an engine.</summary>
internal static class MadeUp
{
    public const string Plan = """
        {"start":"2030-06-01T12:00:00.000Z","minutes":[60,300,1080],"load":[1.2,1.5,0.8],"ids":["Engine1","Engine2","Battery","Solar","Grid"],
         "outputsMw":[[0.5,0,-0.4,1.6,-0.5],[0.5,0,0.1,0.4,0.5],[0,0,0,0,0.8]],"socShare":[[0.8],[0.55],[0.55]],"forecast":"given"}
        """;

    public static string HybridState(string time = "12:00") => $$"""
        {"status":"ok","controlMode":"control","time":"2030-06-01T{{time}}:00.000Z","cycleMs":3600000,"demandMw":1.2,"reserveRequiredMw":0.3,"runHours":[1234.5,80],
         "units":[{"id":"Engine1","state":"auto","measuredMw":0.5},{"id":"Engine2","state":"off","measuredMw":0}],
         "batteries":[{"id":"Battery","state":"auto","measuredMw":-0.4,"socShare":0.62,"energyValue":91.5}],
         "renewables":[{"id":"Solar","state":"auto","measuredMw":1.6,"setpointMw":1.6,"availableMw":1.9}],
         "grid":{"id":"Grid","state":"swing","measuredMw":-0.5,"peakMw":1.25,"importPricePerMwh":180,"exportPricePerMwh":40},
         "alarms":[{"code":"tripped","unit":"Engine2"},{"code":"off","unit":"Engine2"}]}
        """;
}
