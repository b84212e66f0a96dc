using System.Xml.Linq;

namespace Basepoint.Tests.Firmware;

/// <summary>A project file with the props that it imports, read as far as the device's projects need: paths, and globs for *.cs.</summary>
internal sealed class ProjectFile(string path)
{
    private readonly string folder = Path.GetDirectoryName(path)!;
    private readonly XElement root = XElement.Load(path);

    /// <summary>Full paths. An SDK project also takes all that is under its own folder.</summary>
    public IEnumerable<string> Sources => Included("Compile").Concat(root.Attribute("Sdk") is null ? [] : ["**/*.cs"]).SelectMany(Expand);

    public IEnumerable<string> Included(string item) => Elements(item).Attributes("Include").Select(include => include.Value.Replace('\\', '/'));

    public IEnumerable<XElement> Elements(string name) => root.Elements("Import")
        .Select(import => XElement.Load(Path.Combine(folder, (string)import.Attribute("Project")!)))
        .Append(root).Descendants().Where(element => element.Name.LocalName == name);

    private IEnumerable<string> Expand(string glob)
    {
        string start = Path.GetFullPath(Path.Combine(folder, glob[..glob.IndexOf('*', StringComparison.Ordinal)]));
        return Directory.EnumerateFiles(start, "*.cs", glob.Contains("**", StringComparison.Ordinal) ? SearchOption.AllDirectories : SearchOption.TopDirectoryOnly)
            .Where(source => Path.GetRelativePath(start, source).Split(Path.DirectorySeparatorChar)[0] is not ("obj" or "bin"));
    }
}
