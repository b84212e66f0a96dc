using Basepoint.Formats;

namespace Basepoint.Studies.Checking;

/// <summary>Finds each unit's output among rows of cells. Faults are <see cref="InvalidDataException"/>s.</summary>
/// <param name="rows">None is blank.</param>
/// <param name="ids">The case's units.</param>
internal sealed class OutputGrid(List<OutputCell[]> rows, string[] ids)
{
    private readonly HashSet<string> known = new(ids, StringComparer.OrdinalIgnoreCase);

    /// <summary>Each dispatch in the case's order: by id where the file has the ids, and otherwise as they stand. Several take a row each.</summary>
    public double[][] ReadMw()
    {
        // Ids that are numbers count only if they are all there, since an output may equal one.
        bool AreIds(IEnumerable<OutputCell> cells) =>
            cells.Where(IsId).ToList() is var found && (found.Exists(cell => !cell.IsNumber) || found.DistinctBy(cell => cell.Text).Count() == ids.Length);

        int idRow = rows.FindIndex(row => row.Count(IsId) > 1 && AreIds(row));
        if (idRow >= 0 && idRow + 1 < rows.Count)
        {
            return ReadAcross(rows[idRow], [.. rows.Skip(idRow + 1).Where(row => row.Any(cell => cell.IsNumber) && !row.Any(cell => cell.IsTotal))]);
        }

        List<OutputCell[]> data = [.. rows.Where(row => row.Any(cell => cell.IsNumber || IsId(cell)) && !row.Any(cell => cell.IsTotal && !IsId(cell)))];
        OutputCell? header = rows.TakeWhile(row => row != data.FirstOrDefault()).Select(row => row.FirstOrDefault(cell => cell.Text.Length > 0 && cell.NamesOutputs)).LastOrDefault();
        var idColumn = data.Where(row => row.Length > 1).SelectMany(row => row).GroupBy(cell => cell.Column).FirstOrDefault(column => column.Key != header?.Column && AreIds(column));
        if (idColumn is not null)
        {
            int column = header?.Column ?? OnlyColumnOfNumbers(data, idColumn.Key);
            return [OutputCell.ReadMw(ById([.. data.Select(row => (At(row, idColumn.Key), At(row, column)))]), header)];
        }

        // A square of numbers could hold its dispatches either way, and so needs the ids.
        if (header is null && data.Count > 1 && data.Count != ids.Length && ids.Length > 1 && data.TrueForAll(row => Listed(row).Count() == ids.Length))
        {
            return [.. OutputCell.ReadMw([.. data.SelectMany(Listed)], null).Chunk(ids.Length)];
        }

        List<OutputCell> cells = data.Count == 1 ? [.. Listed(data[0])] : [.. data.Count == 0 ? [] : Column(data, header?.Column ?? OnlyColumnOfNumbers(data, -1))];
        double[] outputsMw = OutputCell.ReadMw(cells, header);
        return outputsMw.Length == ids.Length
            ? [outputsMw]
            : throw new InvalidDataException($"there {(cells.Count == 1 ? "is 1 output" : $"are {cells.Count} outputs")}, but the case has {ids.Length} units");
    }

    private static OutputCell At(OutputCell[] row, int column) => column < row.Length ? row[column] : new OutputCell("", row[0].Line, column);

    // A label may come before the numbers, and empty cells after them.
    private static IEnumerable<OutputCell> Listed(OutputCell[] row) =>
        row.SkipWhile(cell => cell.Text.Length == 0 || (cell.Column == 0 && char.IsLetter(cell.Text[0]))).Reverse().SkipWhile(cell => cell.Text.Length == 0).Reverse();

    private static int OnlyColumnOfNumbers(List<OutputCell[]> data, int idColumn)
    {
        int[] columns = [.. data.SelectMany(row => row).Where(cell => cell.IsNumber && cell.Column != idColumn).Select(cell => cell.Column).Distinct()];
        return columns.Length == 1 ? columns[0] : throw new InvalidDataException(
            $"line {data[0][0].Line}: there are {columns.Length} columns of numbers; give the outputs in one row or one column, or head their column outputMw; for several dispatches, give a row each under the units' ids");
    }

    // A row of text between the numbers is kept, so that a mistyped output is named and not skipped.
    private IEnumerable<OutputCell> Column(List<OutputCell[]> data, int column) =>
        rows.Where(row => row[0].Line >= data[0][0].Line && row[0].Line <= data[^1][0].Line).Select(row => At(row, column));

    private bool IsId(OutputCell cell) => known.Contains(cell.Text);

    private double[][] ReadAcross(OutputCell[] header, OutputCell[][] data) => data.Length > 0
        ? [.. OutputCell.ReadMw([.. data.SelectMany(row => ById([.. header.Where(IsId).Select(id => (id, At(row, id.Column)))]))], null).Chunk(ids.Length)]
        : throw new InvalidDataException($"line {header[0].Line}: no row of numbers follows the units' ids");

    private OutputCell[] ById((OutputCell Id, OutputCell Output)[] pairs)
    {
        var outputs = new OutputCell?[ids.Length];
        foreach ((OutputCell id, OutputCell output) in pairs)
        {
            int unit = Array.IndexOf(ids, id.Text) is >= 0 and int exact ? exact : Array.FindIndex(ids, other => other.Equals(id.Text, StringComparison.OrdinalIgnoreCase));
            if (unit < 0 || outputs[unit] is not null)
            {
                throw new InvalidDataException(id.Place + (unit < 0 ? " is not a unit of the case" + Spelling.Hint(id.Text, ids) : " is given twice"));
            }

            outputs[unit] = output;
        }

        return [.. outputs.Select((output, unit) => output ?? throw new InvalidDataException($"there is no output for unit {Spelling.Quote(ids[unit])}"))];
    }
}
