using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Output;
using Basepoint.Tables.Sheets;

namespace Basepoint.Cli.Input;

/// <summary>A command's CASE, with the options that say how to read it.</summary>
internal sealed class CaseArgument
{
    private readonly Argument<string> argument;
    private readonly TableArguments table;

    /// <param name="command">The command that takes it.</param>
    /// <param name="byDefault">The bundled case that stands in; null if CASE is required.</param>
    /// <param name="name">As the help shows it.</param>
    public CaseArgument(CliCommand command, string? byDefault = null, string name = "CASE")
    {
        argument = command.Add(new Argument<string>(name) { Description = "A case file, a table of units (CSV, TSV, XLSX), or the name of a bundled case" });
        table = new TableArguments(command);
        if (byDefault is not null)
        {
            argument.DefaultValueFactory = _ => byDefault;
        }
    }

    public bool IsGiven(Invocation run) => run.IsGiven(argument);

    /// <summary>The user's --decimal, which also holds for the command's other tables.</summary>
    public DecimalMark? Decimal(Invocation run) => table.Read(run).Decimal;

    public CaseSource Open(Invocation run) => Open(run, run.Get(argument)!, "");

    /// <summary>Opens a case that is named elsewhere, with the command line's options, and tells what was ignored or assumed.</summary>
    public CaseSource Open(Invocation run, string pathOrName, string folder)
    {
        var source = CaseSource.Open(pathOrName, folder, table.Read(run));
        foreach (string note in source.Notes)
        {
            run.Error.WriteLine("basepoint: " + Show.Text(note));
        }

        return source;
    }
}
