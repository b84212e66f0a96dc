using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Output;
using Basepoint.Formats;

namespace Basepoint.Cli.Input;

/// <summary>The options --plot and --csv.</summary>
/// <param name="command">The command that takes them.</param>
/// <param name="picture">What --plot draws, for the help.</param>
/// <param name="table">What --csv writes, for the help.</param>
internal sealed class ExportOptions(CliCommand command, string picture, string table)
{
    private readonly Option<string?> plot = command.Add(Options.Text("--plot", "FILE.svg", "Draw " + picture));
    private readonly Option<string?> csv = command.Add(Options.Text("--csv", "FILE", "Write " + table));

    /// <summary>Call it before the work starts, so that no result is lost to a bad path. It changes no file.</summary>
    /// <param name="run">The command line.</param>
    /// <param name="inputs">The files that the command reads, which must not be replaced.</param>
    /// <exception cref="BadInputException">A file cannot be written.</exception>
    public Exports Read(Invocation run, params string?[] inputs)
    {
        var exports = new Exports(run.Get(plot), run.Get(csv));
        OutputFile.RefuseInput("--plot", exports.PlotPath, inputs);
        OutputFile.RefuseInput("--csv", exports.CsvPath, inputs);
        Check("--plot", exports.PlotPath, path => !path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) ? "a plot is SVG, so its name must end in .svg" : Fault(path));
        Check("--csv", exports.CsvPath, path => exports.PlotPath is { } other && OutputFile.Resolve(other) == OutputFile.Resolve(path) ? "--plot names the same file" : Fault(path));
        return exports;
    }

    private static void Check(string option, string? path, Func<string, string?> findFault)
    {
        string? fault;
        try
        {
            fault = path is null ? null : path.Length == 0 ? "the name is empty" : findFault(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            fault = "the file cannot be written: " + error.Message;
        }

        if (fault is not null)
        {
            throw new BadInputException($"{option} {Spelling.Quote(path!)}: {fault}");
        }
    }

    private static string? Fault(string path)
    {
        string target = OutputFile.Resolve(path);
        string? fault = Directory.Exists(target) ? "it is a folder; name a file"
            : !Directory.Exists(Path.GetDirectoryName(target)) ? "its folder does not exist"
            : null;
        if (fault is null)
        {
            bool exists = File.Exists(path);
            File.OpenHandle(path, exists ? FileMode.Open : FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, exists ? FileOptions.None : FileOptions.DeleteOnClose).Dispose();
        }

        return fault;
    }
}
