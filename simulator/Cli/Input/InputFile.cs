using Basepoint.Cli.Frame;

namespace Basepoint.Cli.Input;

/// <summary>Reads a file that the user named.</summary>
internal static class InputFile
{
    /// <exception cref="BadInputException">The file is missing, unreadable or past the limit.</exception>
    public static byte[] Read(string path, int limitMegabytes = 64)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return ReadUpTo(file, (long)limitMegabytes << 20) ?? throw new BadInputException($"{path}: the file is larger than the limit of {limitMegabytes} MB");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = failure switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "there is no such file",
                _ when Directory.Exists(path) => "this is a folder, not a file",
                UnauthorizedAccessException => "there is no permission to read it",
                _ => failure.Message,
            };
            throw new BadInputException($"{path}: {cause}", failure);
        }
    }

    /// <summary>Counts as it reads, because a pipe has no length.</summary>
    private static byte[]? ReadUpTo(FileStream file, long limitBytes)
    {
        long knownBytes = file.CanSeek ? file.Length : 0;
        if (knownBytes > limitBytes)
        {
            return null;
        }

        using var content = new MemoryStream((int)knownBytes);
        byte[] block = new byte[1 << 16];
        for (int count; (count = file.Read(block)) > 0;)
        {
            if (content.Length + count > limitBytes)
            {
                return null;
            }

            content.Write(block, 0, count);
        }

        return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
    }
}
