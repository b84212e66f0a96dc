using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units;

namespace Basepoint.Cli.Input;

/// <summary>The options that say how to read a table of units.</summary>
internal sealed class TableArguments(CliCommand command)
{
    private readonly Option<string?> quadratic = command.Add(Options.Choice("--quadratic", "COLUMN", "Table: which of the columns a, b, c multiplies P^2", ["a", "c"]));
    private readonly Option<double?> fuelPrice = command.Add(Options.Number("--fuel-price", "X", "Table: the price of a litre, or of whatever its fuel table counts", 0, 1e12));
    private readonly Option<string?> losses = command.Add(Options.Text("--losses", "FILE|SHEET", "Table: where its B matrix is"));
    private readonly Option<double?> baseMva = command.Add(Options.Power("--base-mva", "Table: the base of a B matrix or of columns in per unit", 1e-6, 1e6, "VA"));
    private readonly Option<string?> powerUnit = command.Add(Options.Choice("--power-unit", "UNIT", "Table: for columns that name none", ["MW", "kW", "pu"]));
    private readonly Option<string?> rampPer = command.Add(Options.Choice("--ramp-per", "TIME", "Table: for ramps that name none", ["hour", "minute", "second"]));
    private readonly Option<string?> decimalMark = command.Add(Options.Choice("--decimal", "MARK", "Table: the decimal mark, where 1,250 could be read both ways", ["point", "comma"]));
    private readonly Option<string?> sheet = command.Add(Options.Text("--sheet", "NAME", "Table: the workbook's sheet that holds the units"));
    private readonly Option<string?> ignoreColumns = command.Add(Options.Text("--ignore-columns", "A,B", "Table: the headings of columns to leave out"));

    public TableOptions Read(Invocation run) => new()
    {
        Quadratic = run.Get(quadratic),
        FuelPrice = run.Get(fuelPrice),
        Losses = run.Get(losses),
        BaseMva = run.Get(baseMva),
        PowerUnit = run.Get(powerUnit),
        RampPer = run.Get(rampPer),
        Decimal = run.Get(decimalMark) is { } mark ? Enum.Parse<DecimalMark>(mark, ignoreCase: true) : null,
        Sheet = run.Get(sheet),
        IgnoreColumns = run.Get(ignoreColumns),
    };
}
