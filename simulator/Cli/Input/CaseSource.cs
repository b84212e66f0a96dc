using Basepoint.Cli.Frame;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Network.Kron;
using Basepoint.Network.Matpower;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units;

namespace Basepoint.Cli.Input;

/// <summary>A CASE, found and read.</summary>
/// <param name="Label">The path or bundled name, for messages.</param>
/// <param name="Json">The case file's bytes; for a table, those that import writes.</param>
/// <param name="Fleet">The fleet in them.</param>
internal sealed record CaseSource(string Label, byte[] Json, Fleet Fleet)
{
    private static readonly string[] TableExtensions = [".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls"];

    /// <summary>What was ignored or assumed on the way, for the user.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The file of a table's B matrix, if that is not the table's own.</summary>
    public string? LossesPath { get; init; }

    /// <summary>The profile that comes with a bundled case.</summary>
    public byte[]? BundledProfile { get; init; }

    public bool IsTable { get; init; }

    /// <summary>Opens the file at that path or, if there is none, the bundled case of that name.</summary>
    /// <param name="pathOrName">As the user gave it.</param>
    /// <param name="folder">What a relative path starts from, if not the working folder.</param>
    /// <param name="options">How to read a table; null where the user cannot say.</param>
    /// <exception cref="BadInputException">There is no such case, or it is not valid.</exception>
    public static CaseSource Open(string pathOrName, string folder = "", TableOptions? options = null)
    {
        string path = Path.Combine(folder, pathOrName);
        if (!File.Exists(path) && BundledCases.Read(pathOrName) is { } bundled)
        {
            return ParseJson(pathOrName, bundled, options) with { BundledProfile = BundledCases.Profile(pathOrName) };
        }

        return Path.Exists(path) ? Parse(path, InputFile.Read(path), options) : throw new BadInputException(Missing(pathOrName, path));
    }

    private static CaseSource Parse(string path, byte[] file, TableOptions? options) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".m" => ParseNetwork(path, file, options),
        _ when SheetFile.IsWorkbook(file) => ParseTable(path, file, options),
        ".json" => ParseJson(path, file, options),
        var extension when TableExtensions.Contains(extension) || !StartsAsJson(file) => ParseTable(path, file, options),
        _ => ParseJson(path, file, options),
    };

    /// <summary>The zeros and the bytes past ASCII are those of UTF-16 and of byte order marks.</summary>
    private static bool StartsAsJson(byte[] file) => file.FirstOrDefault(code => code is > (byte)' ' and < 0x80, (byte)'{') is (byte)'{' or (byte)'[' or (byte)'/';

    private static void RefuseTableOptions(string label, string kind, TableOptions? options)
    {
        if (options is not null && options != new TableOptions { Decimal = options.Decimal })
        {
            throw new BadInputException($"{label}: this is {kind}, and options such as --fuel-price and --losses are for tables only");
        }
    }

    private static CaseSource ParseNetwork(string path, byte[] file, TableOptions? options)
    {
        RefuseTableOptions(path, "a network", options);
        var imported = NetworkCase.Of(MatpowerReader.Read(file, path));
        return new CaseSource(path, CaseWriter.Write(imported.Fleet, indented: true), imported.Fleet) { Notes = imported.Notes };
    }

    private static CaseSource ParseJson(string label, byte[] json, TableOptions? options)
    {
        RefuseTableOptions(label, "a case file", options);
        try
        {
            return new CaseSource(label, json, CaseReader.Read(json));
        }
        catch (CaseFormatException fault)
        {
            throw new BadInputException($"{label}: {fault.Message}", fault);
        }
    }

    private static CaseSource ParseTable(string path, byte[] file, TableOptions? options)
    {
        try
        {
            var table = UnitTable.Read(file, path, options ?? new TableOptions(), other => InputFile.Read(other));
            return new CaseSource(path, CaseWriter.Write(table.Fleet, indented: true), table.Fleet) { IsTable = true, Notes = table.Notes, LossesPath = File.Exists(options?.Losses) ? options.Losses : null };
        }
        catch (InvalidDataException fault)
        {
            bool needsOption = options is null && fault.Message.Contains(" --", StringComparison.Ordinal);
            throw new BadInputException(fault.Message + (needsOption ? ". No option can be given here, so make a case file of the table with basepoint import" : ""), fault);
        }
    }

    private static string Missing(string pathOrName, string path)
    {
        string hint = TableExtensions.Prepend(".json").FirstOrDefault(extension => File.Exists(path + extension)) is { } found
            ? $"; did you mean {Spelling.Quote(pathOrName + found)}?"
            : Spelling.Hint(Path.GetFileNameWithoutExtension(pathOrName), BundledCases.Names);
        return $"{(path.Length == 0 ? "\"\"" : path)}: there is no such file or bundled case{(hint.Length > 0 ? hint : "; basepoint cases lists the bundled ones")}";
    }
}
