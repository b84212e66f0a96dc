using Basepoint.Cli.Frame;
using Basepoint.Studies.Plots;
using Spectre.Console;

namespace Basepoint.Cli.Output;

/// <summary>A row for each interval. A long profile shows the rows around its first miss, or its start. Resources that do not fit the terminal are left to --csv.</summary>
internal sealed class IntervalTable
{
    private const int MostRows = 100;
    private const int LongRows = 24;

    private readonly Timeline timeline;
    private readonly int[] rows;

    public IntervalTable(Timeline timeline, int? firstMiss)
    {
        this.timeline = timeline;
        int count = timeline.Count <= MostRows ? timeline.Count : LongRows;
        rows = [.. Enumerable.Range(Math.Clamp((firstMiss ?? 0) - (count / 2), 0, timeline.Count - count), count)];
    }

    /// <summary>A column of numbers: its header, then its cells.</summary>
    public string[] Column(string header, Func<int, string> cell) => [">" + header, .. rows.Select(cell)];

    /// <param name="run">Where to print.</param>
    /// <param name="lead">The column after the time.</param>
    /// <param name="resources">As many of these follow as fit.</param>
    /// <param name="noun">What they are, in the plural.</param>
    /// <param name="tail">The last columns.</param>
    public void Print(Invocation run, string[] lead, string[][] resources, string noun, IReadOnlyList<string[]> tail)
    {
        static int Width(string[] column) => column.Max(cell => cell.Length) + 3;
        string[] times = ["Time", .. rows.Select(timeline.Time)];
        int room = run.IsTerminal ? run.Terminal.Profile.Width - Width(times) - Width(lead) - tail.Sum(Width) - 1 : 200;
        string[][] fitting = [.. resources.TakeWhile(column => (room -= Width(column)) >= 0)];
        string[][] columns = [times, lead, .. fitting, .. tail];
        Table table = Show.Table(columns.Select(column => column[0]));
        for (int row = 1; row <= rows.Length; row++)
        {
            table.AddCells(columns.Select(column => column[row]));
        }

        run.Terminal.Write(table);
        if (rows.Length < timeline.Count || fitting.Length < resources.Length)
        {
            run.Out.WriteFact("Shown", $"{rows.Length} of {timeline.Count} intervals and {fitting.Length} of {resources.Length} {noun}; --csv writes all");
        }
    }
}
