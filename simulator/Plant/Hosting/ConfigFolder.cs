namespace Basepoint.Plant.Hosting;

/// <summary>Paths in nf.config are relative to that file.</summary>
internal static class ConfigFolder
{
    /// <summary>Either slash separates folders, so that one file serves on every system.</summary>
    public static string Resolve(string configPath, string path) =>
        Path.GetFullPath(path.Replace('\\', '/'), Path.GetDirectoryName(Path.GetFullPath(configPath))!);
}
