using Basepoint.Formats;

namespace Basepoint.Network.Matpower;

/// <summary>One row of a table, whose columns count from 1 as in MATPOWER's manual. A column is checked only when it is read.</summary>
internal sealed class TableRow(Scanner scanner, string table, NumberRow row)
{
    /// <summary>Far beyond any real network, and far from overflow.</summary>
    private const double MostSize = 1e15;

    public int Line => row.Line;

    public int Length => row.Cells.Length;

    public InvalidDataException Fault(string cause) => scanner.Fault(Line, $"mpc.{table}: {cause}");

    /// <summary>A number that may be infinite, as a huge one is taken to be.</summary>
    public double Limit(int column, string name) => row.Cells[column - 1] switch
    {
        double.NaN => throw Fault($"{name} in column {column} is NaN"),
        var value => Math.Abs(value) > MostSize ? value * double.PositiveInfinity : value,
    };

    public double Number(int column, string name) =>
        Limit(column, name) is var value && double.IsFinite(value) ? value : throw Fault($"{name} in column {column} must be finite, and within 1e15");

    public int Whole(int column, string name, int least, int most = int.MaxValue) =>
        Number(column, name) is var value && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw Fault($"{name} in column {column} is {NumberText.Format(value)}, not a whole number from {least} to {most}");
}
