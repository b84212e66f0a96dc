namespace Basepoint.Cli.Input;

/// <summary>The published test systems and made-up plants inside the executable.</summary>
internal static class BundledCases
{
    private const string Prefix = "cases/";

    public static string[] Names { get; } =
    [
        .. typeof(BundledCases).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The case file with that name, in any letter case; null if there is none.</summary>
    public static byte[]? Read(string name) => Resource(Prefix + name.ToLowerInvariant());

    /// <summary>The made-up profile that comes with a case, as CSV; null if it has none.</summary>
    public static byte[]? Profile(string name) => Resource("profiles/" + name.ToLowerInvariant());

    private static byte[]? Resource(string name)
    {
        using Stream? resource = typeof(BundledCases).Assembly.GetManifestResourceStream(name);
        byte[]? bytes = resource is null ? null : new byte[resource.Length];
        resource?.ReadExactly(bytes);
        return bytes;
    }
}
