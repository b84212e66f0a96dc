using System.CommandLine;
using Basepoint.Cli.Frame;

namespace Basepoint.Cli.Input;

/// <summary>A command's CASE, with any options that say how to read it.</summary>
internal sealed class CaseArgument
{
    private readonly Argument<string> argument;

    /// <param name="command">The command that takes it.</param>
    /// <param name="byDefault">The bundled case that stands in; null if CASE is required.</param>
    public CaseArgument(CliCommand command, string? byDefault = null)
    {
        argument = command.Add(new Argument<string>("CASE") { Description = "A case file, or the name of a bundled case" });
        if (byDefault is not null)
        {
            argument.DefaultValueFactory = _ => byDefault;
        }
    }

    public bool IsGiven(Invocation run) => run.IsGiven(argument);

    public CaseSource Open(Invocation run) => CaseSource.Open(run.Get(argument)!);
}
