namespace Basepoint.Tables.NewPlants;

/// <summary>Writes a plant's files, and loses nothing that was there.</summary>
internal static class PlantFolder
{
    /// <param name="folder">Made if need be.</param>
    /// <param name="files">Names and contents.</param>
    /// <param name="replace">Whether a file that differs is moved aside; if not, nothing is written.</param>
    /// <param name="note">Told of each file that is moved aside.</param>
    /// <returns>The files' paths.</returns>
    /// <exception cref="InvalidDataException">A file is in the way, or the folder cannot be written.</exception>
    public static string[] Write(string folder, (string Name, byte[] Content)[] files, bool replace, Action<string> note)
    {
        string[] paths = [.. files.Select(file => Path.Combine(folder, file.Name))];
        string[] existing = Array.FindAll(paths, Path.Exists);
        string? fault = File.Exists(folder) ? "this is a file, not a folder"
            : existing.Length > 0 && !replace ? $"it already holds {string.Join(", ", existing.Select(Path.GetFileName))}, so nothing was written; name another folder, or give --force"
            : Array.Find(paths, Directory.Exists) is { } inTheWay ? $"{Path.GetFileName(inTheWay)} is a folder, so nothing was written"
            : null;
        if (fault is not null)
        {
            throw new InvalidDataException($"{folder}: {fault}");
        }

        try
        {
            foreach ((string path, byte[] content) in paths.Zip(files.Select(file => file.Content)))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                Replace(path, content, note);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InvalidDataException($"{folder}: the plant cannot be written: {failure.Message}", failure);
        }

        return paths;
    }

    private static void Replace(string path, byte[] content, Action<string> note)
    {
        if (File.Exists(path) && !File.ReadAllBytes(path).AsSpan().SequenceEqual(content))
        {
            string copy = Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? path + ".bak" : $"{path}.bak{number}").First(name => !Path.Exists(name));
            File.Move(path, copy);
            note($"kept the earlier {path} as {copy}");
        }

        File.WriteAllBytes(path, content);
    }
}
