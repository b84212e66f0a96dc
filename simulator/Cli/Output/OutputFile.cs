using Basepoint.Cli.Frame;
using Basepoint.Formats;

namespace Basepoint.Cli.Output;

/// <summary>Writes a file that the user named.</summary>
internal static class OutputFile
{
    /// <exception cref="BadInputException">The option's file is one that the command reads.</exception>
    public static void RefuseInput(string option, string? path, params string?[] inputs)
    {
        if (path is not null && inputs.Any(input => IsSame(path, input)))
        {
            throw new BadInputException($"{option} {Spelling.Quote(path)}: the command reads that file, so it was left alone; name another");
        }
    }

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

    /// <summary>The full path, with a link followed.</summary>
    public static string Resolve(string path) => (File.Exists(path) ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName : null) ?? Path.GetFullPath(path);
}
