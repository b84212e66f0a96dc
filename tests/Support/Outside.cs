namespace Basepoint.Tests.Support;

/// <summary>What a test needs from outside the project. Callers are [SkippableFact] or [SkippableTheory].</summary>
internal static class Outside
{
    private static bool InCi => Environment.GetEnvironmentVariable("CI") == "true";

    /// <summary>The path of an installed program. Without it the test is skipped, but in CI it fails.</summary>
    public static string Program(string name)
    {
        string[] folders = [.. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator), "/usr/sbin"];
        string file = OperatingSystem.IsWindows() ? name + ".exe" : name;
        string? path = folders.Select(folder => Path.Combine(folder, file)).FirstOrDefault(File.Exists);
        Require(path is not null, $"{name} is not installed");
        return path!;
    }

    /// <summary>Skips the test unless something that CI installs is present.</summary>
    public static void Require(bool present, string otherwise)
    {
        Assert.True(present || !InCi, $"{otherwise}, and CI may not skip this test");
        SkipUnless(present, otherwise);
    }

    /// <summary>The path of third-party data in the folder beside the checkout. Without it the test is skipped.</summary>
    public static string ReferenceFile(string relativePath)
    {
        string path = Path.GetFullPath(Path.Combine(Checkout.Root, "..", "shared", relativePath));
        SkipUnless(Path.Exists(path), $"../shared/{relativePath} is absent");
        return path;
    }

    private static void SkipUnless(bool present, string reason)
    {
        if (!present)
        {
            Console.Error.WriteLine($"SKIPPED: {reason}");
        }

        Skip.IfNot(present, reason);
    }
}
