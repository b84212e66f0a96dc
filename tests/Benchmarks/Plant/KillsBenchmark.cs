using System.CommandLine;
using Basepoint.Tests.Plant.Rig;

namespace Basepoint.Benchmarks.Plant;

/// <summary>What survives when the broker, or the controller in the middle of storing, is killed again and again.</summary>
internal sealed class KillsBenchmark : IBenchmark
{
    public Command Create()
    {
        var times = new Option<int>("--times") { DefaultValueFactory = _ => 100 };
        var mosquitto = new Option<string>("--mosquitto") { Description = "The broker's executable.", DefaultValueFactory = _ => "mosquitto" };
        var command = new Command("kills", "Kill Mosquitto under serve, and serve while it stores.") { times, mosquitto };
        command.SetAction(given => Run(given.GetValue(mosquitto)!, given.GetValue(times)));
        return command;
    }

    private static int Run(string mosquitto, int times)
    {
        Report.Header("Killed", "Times", "Before the answer", "Commands acknowledged", "Of them lost", "Old setpoints");
        int old = Kills.OfBroker(mosquitto, times);
        Report.Row("The broker", $"{times}", "", "", "", $"{old}");
        (int acknowledged, int lost, int midStore) = Kills.OfController(mosquitto, times);
        Report.Row("The controller", $"{times}", $"{midStore}", $"{acknowledged}", $"{lost}", "");
        Report.Machine();
        return old + lost == 0 ? 0 : 1;
    }
}
