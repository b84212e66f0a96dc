using Basepoint.Cli.Frame;
using Spectre.Console;

namespace Basepoint.Cli.Output;

/// <summary>A bar on standard error, while a person is watching it.</summary>
internal static class ProgressBar
{
    /// <param name="run">The command's run.</param>
    /// <param name="label">What is counted.</param>
    /// <param name="steps">How many there are.</param>
    /// <param name="work">It calls its argument after each step, from any thread.</param>
    public static T During<T>(Invocation run, string label, int steps, Func<Action, T> work)
    {
        if (!ReferenceEquals(run.Error, Console.Error) || Console.IsErrorRedirected)
        {
            return work(() => { });
        }

        return AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(run.Error), Interactive = InteractionSupport.Yes })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                ProgressTask task = context.AddTask(Markup.Escape(label), maxValue: steps);
                return work(() => task.Increment(1));
            });
    }
}
