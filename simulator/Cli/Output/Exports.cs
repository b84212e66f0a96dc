using System.Text;
using Basepoint.Studies.Plots;

namespace Basepoint.Cli.Output;

/// <summary>The files that one run was asked for. What was not asked for is not built.</summary>
internal sealed record Exports(string? PlotPath, string? CsvPath)
{
    /// <param name="draw">Builds the picture.</param>
    /// <param name="suffix">For a command's further pictures: "-trials" turns a.svg into a-trials.svg.</param>
    public void Plot(Func<Chart> draw, string suffix = "") => Write(PlotPath, suffix, () => Encoding.UTF8.GetBytes(draw().ToSvg()));

    public void Csv(Func<CsvTable> tabulate, string suffix = "") => Write(CsvPath, suffix, () => tabulate().ToBytes());

    private static void Write(string? path, string suffix, Func<byte[]> content)
    {
        if (path is not null)
        {
            File.WriteAllBytes(Path.ChangeExtension(path, null) + suffix + Path.GetExtension(path), content());
        }
    }
}
