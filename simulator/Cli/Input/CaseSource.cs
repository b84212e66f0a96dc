using Basepoint.Cli.Frame;
using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Cli.Input;

/// <summary>A CASE, found and read.</summary>
/// <param name="Label">The path or bundled name, for messages.</param>
/// <param name="Json">The case file's bytes.</param>
/// <param name="Fleet">The fleet in them.</param>
internal sealed record CaseSource(string Label, byte[] Json, Fleet Fleet)
{
    /// <summary>Opens the file at that path or, if there is none, the bundled case of that name.</summary>
    /// <param name="pathOrName">As the user gave it.</param>
    /// <param name="folder">What a relative path starts from, if not the working folder.</param>
    /// <exception cref="BadInputException">There is no such case, or it is not valid.</exception>
    public static CaseSource Open(string pathOrName, string folder = "")
    {
        string path = Path.Combine(folder, pathOrName);
        if (!File.Exists(path) && BundledCases.Read(pathOrName) is { } bundled)
        {
            return Parse(pathOrName, bundled);
        }

        return Path.Exists(path) ? Parse(path, InputFile.Read(path)) : throw new BadInputException(Missing(pathOrName, path));
    }

    private static CaseSource Parse(string label, byte[] json)
    {
        try
        {
            return new CaseSource(label, json, CaseReader.Read(json));
        }
        catch (CaseFormatException fault)
        {
            throw new BadInputException($"{label}: {fault.Message}", fault);
        }
    }

    private static string Missing(string pathOrName, string path)
    {
        string hint = File.Exists(path + ".json") ? $"; did you mean {Spelling.Quote(pathOrName + ".json")}?" : Spelling.Hint(Path.GetFileNameWithoutExtension(pathOrName), BundledCases.Names);
        return $"{(path.Length == 0 ? "\"\"" : path)}: there is no such file or bundled case{(hint.Length > 0 ? hint : "; basepoint cases lists the bundled ones")}";
    }
}
