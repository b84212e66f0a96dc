namespace Basepoint.Tests.Support;

/// <summary>The project's own files, found from the test's folder.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot();

    public static string CasePath(string name) => Path.Combine(Root, "simulator", "Cli", "Cases", name + ".json");

    /// <summary>A bundled case for plan, or its profile.</summary>
    public static string PlanPath(string file) => Path.Combine(Root, "simulator", "Cli", "Cases", "Plans", file);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Controller.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
