using System.CommandLine;

namespace Basepoint.Cli.Frame;

/// <summary>One command. Every subclass is found by reflection, and adds its options in a constructor without parameters.</summary>
/// <param name="name">As it is typed.</param>
/// <param name="description">One sentence for the help.</param>
/// <param name="example">What follows "basepoint" in the help's example.</param>
internal abstract class CliCommand(string name, string description, string example)
{
    private readonly List<(string Why, string[] Options)> idle = [];

    public Command Definition { get; } = new(name, description);

    public string Example { get; } = example;

    /// <summary>Does the work. Bad input is a <see cref="BadInputException"/>, or an InvalidDataException from a library; the rest are failures at run time.</summary>
    /// <returns>An <see cref="ExitCode"/>.</returns>
    public abstract int Run(Invocation run);

    public Option<T> Add<T>(Option<T> option)
    {
        Definition.Options.Add(option);
        return option;
    }

    /// <summary>Takes shared options that mean nothing to this command, so that a script can pass one set to all. The help leaves them out.</summary>
    public void PassOver(string why, params string[] names)
    {
        Array.ForEach(names, option => Add(new Option<string?>(option) { Hidden = true }));
        idle.Add((why, names));
    }

    public void NotePassedOver(Invocation run) => idle.ForEach(entry => run.NoteIgnored(entry.Why, entry.Options));

    public Argument<T> Add<T>(Argument<T> argument)
    {
        Definition.Arguments.Add(argument);
        return argument;
    }
}
