using Basepoint.Cli.Frame;

namespace Basepoint.Cli.Output;

/// <summary>Writes a file that the user named.</summary>
internal static class OutputFile
{
    /// <summary>True if both paths lead to one existing file.</summary>
    public static bool IsSame(string path, string? other) =>
        File.Exists(path) && File.Exists(other) && Resolve(path).Equals(Resolve(other), OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    /// <exception cref="BadInputException">It cannot be written.</exception>
    public static void Write(string path, byte[] content)
    {
        try
        {
            File.WriteAllBytes(path, content);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = failure switch
            {
                ArgumentException => "that is no file name",
                DirectoryNotFoundException => "its folder does not exist",
                _ when Directory.Exists(path) => "this is a folder; name a file",
                UnauthorizedAccessException => "there is no permission to write it",
                _ => failure.Message,
            };
            throw new BadInputException($"{path}: {cause}", failure);
        }
    }

    private static string Resolve(string path) => File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
}
