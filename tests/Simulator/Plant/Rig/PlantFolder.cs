namespace Basepoint.Tests.Plant.Rig;

/// <summary>Writes a plant's files beside a broker's, and serves them.</summary>
internal static class PlantFolder
{
    /// <returns>The path of the nf.config.</returns>
    public static string Write(Mosquitto broker, string fleetJson, string moreKeys = "", string name = "nf.config")
    {
        string path = Path.Combine(broker.Folder, name);
        File.WriteAllText(Path.Combine(broker.Folder, "fleet.json"), fleetJson);
        File.WriteAllText(path, $"plant = test\nfleet = fleet.json\nbroker.port = {broker.Port}\ncontrolMode = control\ncycleMs = 50\n{moreKeys}\n");
        return path;
    }

    public static ChildProcess Serve(string configPath, params string[] more) => ChildProcess.Basepoint(["serve", "--config", configPath, .. more]);
}
