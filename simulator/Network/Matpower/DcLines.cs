using Basepoint.Formats;
using Basepoint.Network.Model;

namespace Basepoint.Network.Matpower;

/// <summary>Takes each DC line in service as a fixed transfer: a load at one end, and that less its loss as a negative load at the other.</summary>
internal static class DcLines
{
    public const int Columns = 17;

    /// <param name="rows">Those of mpc.dcline.</param>
    /// <param name="buses">Their loads are changed.</param>
    /// <param name="findBus">The index of the bus that a row's column names.</param>
    /// <returns>What was done, for the user; null if no line is in service.</returns>
    public static string? AddTo(TableRow[] rows, List<Bus> buses, Func<TableRow, int, int> findBus)
    {
        (int count, double sentMw, double lostMw) = (0, 0, 0);
        foreach (TableRow row in rows)
        {
            (int from, int to) = (findBus(row, 1), findBus(row, 2));
            if (row.Number(3, "the status") <= 0 || !buses[from].IsLive || !buses[to].IsLive)
            {
                continue;
            }

            // As in MATPOWER, Pt follows from Pf and the loss, whatever the file says of it.
            double flowMw = row.Number(4, "Pf");
            double lossMw = row.Number(16, "loss0") + (row.Number(17, "loss1") * flowMw);
            buses[from] = Loaded(buses[from], flowMw, -row.Number(6, "Qf"));
            buses[to] = Loaded(buses[to], lossMw - flowMw, -row.Number(7, "Qt"));
            (count, sentMw, lostMw) = (count + 1, sentMw + Math.Abs(flowMw), lostMw + lossMw);
        }

        return count == 0 ? null
            : $"took {(count == 1 ? "the DC line as a fixed transfer" : $"{count} DC lines as fixed transfers")} of {NumberText.Rounded(sentMw)} MW, whose loss of {NumberText.Rounded(lostMw)} MW counts as load. The ends give their Qf and Qt, and hold no voltage";
    }

    private static Bus Loaded(Bus bus, double mw, double mvar) => bus with { LoadMw = bus.LoadMw + mw, LoadMvar = bus.LoadMvar + mvar };
}
