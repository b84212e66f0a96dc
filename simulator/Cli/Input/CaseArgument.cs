using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Model;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units;

namespace Basepoint.Cli.Input;

/// <summary>A command's CASE, with the options that say how to read it.</summary>
internal sealed class CaseArgument
{
    private readonly Argument<string> argument;
    private readonly TableArguments table;
    private readonly CaseUse use;

    /// <param name="command">The command that takes it.</param>
    /// <param name="use">What the command does with it.</param>
    /// <param name="byDefault">The bundled case that stands in; null if CASE is required.</param>
    /// <param name="name">As the help shows it.</param>
    public CaseArgument(CliCommand command, CaseUse use, string? byDefault = null, string name = "CASE")
    {
        this.use = use;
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
            run.Note(note);
        }

        if (!source.IsTable && !(use is CaseUse.Schedule or CaseUse.Plan or CaseUse.Live or CaseUse.Backtest && run.IsGiven("--profile")))
        {
            run.NoteIgnored("it is for a table of units or a profile", "--decimal");
        }

        Admit(run, use, source.Label, source.Fleet);
        return source;
    }

    /// <summary>Takes a fleet that another file holds in place of CASE.</summary>
    public void Adopt(Invocation run, string label, Fleet fleet)
    {
        if (table.Read(run) != new TableOptions())
        {
            run.Note($"{label} has its own fleet, so the options for a table of units are ignored");
        }

        Admit(run, use, label, fleet);
    }

    /// <summary>Tells what a command leaves out of a case, or refuses the case.</summary>
    public static void Admit(Invocation run, CaseUse use, string label, Fleet fleet)
    {
        if (CaseKeys.Admit(run.CommandName, use, label, fleet) is { } note)
        {
            run.Note(note);
        }
    }
}
