using System.Text.Json.Nodes;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;

namespace Basepoint.Tables.Units;

/// <summary>Reads what a table says about a unit's starts and stops.</summary>
internal sealed class StartColumns(Layout layout, Columns columns, Values values, FuelPoints fuel)
{
    private readonly Sheet sheet = layout.Sheet;

    /// <summary>A column of ones and zeros only says which units run.</summary>
    private readonly bool statusIsFlag = columns[Field.InitialStatus] is { } status && layout.Rows.TrueForAll(row => row[status.Cell.Column] is { IsBlank: true } or { Text: "0" or "1" });

    /// <summary>Such a table was made for choosing which units run.</summary>
    private Heading? CommitmentColumn =>
        columns.Has(Field.MayStop) || columns.Has(Field.MustRun) ? null : columns[Field.ColdStartCost] ?? columns[Field.ColdStartFuel] ?? columns[Field.InitialStatus];

    private bool HasColdTime => columns.Has(Field.ColdAfter) || columns.Has(Field.Cooling);

    public IEnumerable<string?> Remarks =>
    [
        CommitmentColumn is { } sign ? $"the table has {sign.Cell.Quoted}, so every unit may stop; a column \"May stop\" says otherwise" : null,
        columns[Field.Cooling] is { } cooling ? $"a start is cold after the least rest plus {cooling.Cell.Quoted}; head it \"Cold after (h)\" if it counts from the stop" : null,
        columns[Field.ColdStartCost] is { } cold && !HasColdTime ? $"no column \"Cold after (h)\" says when a start is cold, so {cold.Cell.Quoted} counts only for a unit without another start cost" : null,
        columns[Field.InitialStatus] is { } status && !columns.Has(Field.Initial) ? $"a unit that runs by {status.Cell.Quoted} starts from its least output; a column \"Initial\" says otherwise" : null,
    ];

    /// <summary>Adds to a unit that has its limits, and any initial output, already.</summary>
    public void Read(List<Row> rows, JsonObject unit)
    {
        double? Get(Field field) => values.Shared(rows, columns[field]);
        double? Cost(Field money, Field burnt) => Get(burnt) is { } amount ? Values.Tidy((Get(money) ?? 0) + (amount * fuel.Price(rows[0], columns[burnt]!))) : Get(money);
        (double minMw, double maxMw) = ((double)unit["minMw"]!, (double)unit["maxMw"]!);
        double PerStart(Field field) => columns[field]?.Measure.Exponent == 1 ? maxMw : 1;

        bool mayStop = Flag(rows, Field.MayStop) ?? !Flag(rows, Field.MustRun) ?? (CommitmentColumn is not null && minMw >= 0);
        double? hot = Cost(Field.StartCost, Field.StartFuel) * PerStart(Field.StartCost);
        double? cold = columns.Has(Field.ColdStartFuel) ? Cost(Field.StartCost, Field.ColdStartFuel) : Get(Field.ColdStartCost) * PerStart(Field.ColdStartCost);
        double? coldAfter = Get(Field.ColdAfter) ?? Get(Field.Cooling) + (Get(Field.MinRest) ?? 0);
        (unit["mayStop"], unit["startCost"]) = (mayStop, hot ?? cold);
        (unit["minRunMinutes"], unit["minRestMinutes"]) = (Get(Field.MinRun), Get(Field.MinRest));
        (unit["coldStartCost"], unit["coldAfterMinutes"]) = cold is null || coldAfter is null ? (null, null) : (cold, coldAfter);
        (unit["startDelayS"], unit["runHours"], unit["runCostPerHour"]) = (Get(Field.StartDelay), Get(Field.RunHours), Get(Field.RunCost));
        if (columns[Field.InitialStatus] is { } heading && rows[0][heading.Cell.Column] is { IsBlank: false } cell)
        {
            // Hours run are positive and hours of rest negative. A word or a 0 tells no time.
            double? minutes = SheetNumbers.IsNumber(cell) && !statusIsFlag ? values.Read(cell, heading) : null;
            bool runs = minutes is { } signed ? signed > 0 : YesOrNo.Runs(cell.Text) ?? throw sheet.Fault(cell, $"{heading.Cell.Quoted} {cell.Quoted} is neither on, off nor a number of hours");
            unit["initialStateMinutes"] = minutes is null or 0 ? null : Math.Abs(minutes.Value);
            unit["initialMw"] ??= runs && mayStop ? Math.Max(minMw, Math.Min(maxMw, 1e-6)) : null;
        }
    }

    private bool? Flag(List<Row> rows, Field field) =>
        values.Shared(rows, columns[field], cell => (YesOrNo.Parse(cell.Text) ?? throw sheet.Fault(cell, $"{field.Key()} {cell.Quoted} is neither yes nor no")) ? 1 : 0) is { } flag ? flag == 1
        : field == Field.MustRun && columns.Has(field) ? false
        : null;
}
