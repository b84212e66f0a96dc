using System.Text;
using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Tests.Support;

/// <summary>Fleets for tests.</summary>
internal static class Cases
{
    /// <summary>The bundled cases of units alone that have a demand, in alphabetical order.</summary>
    public static string[] Names { get; } =
        [.. Directory.GetFiles(Path.GetDirectoryName(Checkout.CasePath("any"))!, "*.json").Select(path => Path.GetFileNameWithoutExtension(path)).Order(StringComparer.Ordinal)];

    public static Fleet Load(string name) => CaseReader.Read(File.ReadAllBytes(Checkout.CasePath(name)));

    public static Fleet FromJson(string text) => CaseReader.Read(Encoding.UTF8.GetBytes(text));
}
