namespace Basepoint.Plant.Modbus;

/// <summary>The register maps that ship with the product.</summary>
internal static class BundledMaps
{
    /// <summary>Where a plant keeps its copies, beside nf.config.</summary>
    public const string Folder = "maps";

    private const string Prefix = "maps/";

    public static string[] Names { get; } =
        [.. typeof(BundledMaps).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Select(name => name[Prefix.Length..]).Order(StringComparer.Ordinal)];

    /// <summary>All but those of the simulated plant.</summary>
    public static IEnumerable<string> OfEquipment => Names.Where(name => !name.StartsWith("simulated-", StringComparison.Ordinal));

    /// <returns>Null if there is none of that name.</returns>
    public static byte[]? Read(string name)
    {
        using Stream? resource = typeof(BundledMaps).Assembly.GetManifestResourceStream(Prefix + name);
        using var content = new MemoryStream();
        resource?.CopyTo(content);
        return resource is null ? null : content.ToArray();
    }
}
