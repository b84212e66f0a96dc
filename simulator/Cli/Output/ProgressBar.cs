using System.Diagnostics;
using Basepoint.Cli.Frame;
using Spectre.Console;

namespace Basepoint.Cli.Output;

/// <summary>A bar on standard error, while a person is watching it.</summary>
internal static class ProgressBar
{
    private const int SecondsPerLine = 15;

    /// <param name="run">The command's run.</param>
    /// <param name="label">What is counted.</param>
    /// <param name="steps">How many there are.</param>
    /// <param name="work">It calls its argument after each step, from any thread.</param>
    public static T During<T>(Invocation run, string label, int steps, Func<Action, T> work) =>
        IsWatched(run) ? Draw(run, label, steps, task => work(() => task.Increment(1))) : work(() => { });

    /// <summary>For a search with a time limit. Where nobody watches, a long one leaves a line now and then instead.</summary>
    /// <param name="run">The command's run.</param>
    /// <param name="label">What is being done.</param>
    /// <param name="work">It calls its argument, from any thread, with the share of the limit that is spent and a way to say how it stands.</param>
    public static T Within<T>(Invocation run, string label, Func<Action<double, Func<string>>, T> work)
    {
        if (IsWatched(run))
        {
            // A full bar would stop being drawn, though a repeat may follow.
            return Draw(run, label, 1, task => work((spent, standing) => (task.Value, task.Description) = (Math.Min(spent, 0.999), Markup.Escape($"{label} {standing()}"))));
        }

        long start = Stopwatch.GetTimestamp();
        int lines = 0;
        return work((_, standing) =>
        {
            int due = (int)(Stopwatch.GetElapsedTime(start).TotalSeconds / SecondsPerLine);
            if (due > lines && Interlocked.Exchange(ref lines, due) < due)
            {
                run.Note($"{label.ToLowerInvariant()} for {due * SecondsPerLine} s; {standing()}".TrimEnd(';', ' '));
            }
        });
    }

    private static bool IsWatched(Invocation run) => ReferenceEquals(run.Error, Console.Error) && !Console.IsErrorRedirected;

    private static T Draw<T>(Invocation run, string label, int steps, Func<ProgressTask, T> work) =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(run.Error), Interactive = InteractionSupport.Yes })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context => work(context.AddTask(Markup.Escape(label), maxValue: steps)));
}
