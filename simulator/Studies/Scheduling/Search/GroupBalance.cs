using Basepoint.Model;

namespace Basepoint.Studies.Scheduling.Search;

/// <summary>The balance and reserve of one interval as a few units move and the rest stay. Losses are exact.</summary>
internal sealed class GroupBalance(ScheduleProblem problem)
{
    private readonly Losses? losses = problem.Fleet.Losses;
    private readonly double[] bend = new double[9];
    private int[] group = [];
    private int interval;
    private Triple startMw;
    private Triple delivered;
    private double shortfallMw;
    private double reserveNeededMw;

    public void Start(int at, int[] units, double[] outputsMw)
    {
        (interval, group, startMw, delivered) = (at, units, default, default);
        shortfallMw = problem.ShortfallMw(at, outputsMw);
        reserveNeededMw = problem.ReserveMw;
        for (int unit = 0; problem.ReserveMw > 0 && unit < outputsMw.Length; unit++)
        {
            reserveNeededMw -= units.Contains(unit) ? 0 : problem.UnitReserveMw(at, unit, outputsMw[unit]);
        }

        for (int member = 0; member < units.Length; member++)
        {
            startMw[member] = outputsMw[units[member]];
            delivered[member] = losses is null ? 1 : 1 - LossSlope(member, outputsMw, losses);
        }
    }

    public double ShortfallMw(in Triple mw)
    {
        (double a, double b, double c) = (mw[0] - startMw[0], mw[1] - startMw[1], mw[2] - startMw[2]);
        double linearMw = shortfallMw - (a * delivered[0]) - (b * delivered[1]) - (c * delivered[2]);
        return losses is null ? linearMw : linearMw + (a * ((a * bend[0]) + (2 * ((b * bend[1]) + (c * bend[2]))))) + (b * ((b * bend[4]) + (2 * c * bend[5]))) + (c * c * bend[8]);
    }

    /// <summary>The output at which one member balances the interval; +∞ if it cannot.</summary>
    public double Balancing(int member, Triple mw)
    {
        mw[member] = startMw[member];
        double missingMw = ShortfallMw(mw);
        if (losses is null)
        {
            return mw[member] + missingMw;
        }

        int row = 3 * member;
        double gain = delivered[member] - (2 * ((bend[row] * (mw[0] - startMw[0])) + (bend[row + 1] * (mw[1] - startMw[1])) + (bend[row + 2] * (mw[2] - startMw[2]))));
        double square = (gain * gain) - (4 * bend[row + member] * missingMw);
        return square < 0 || gain <= 0 ? double.PositiveInfinity : mw[member] + (2 * missingMw / (gain + Math.Sqrt(square)));
    }

    public double ReserveDeficitMw(in Triple mw)
    {
        double deficitMw = reserveNeededMw;
        for (int member = 0; member < group.Length && deficitMw > 0; member++)
        {
            deficitMw -= problem.UnitReserveMw(interval, group[member], mw[member]);
        }

        return Math.Max(0, deficitMw);
    }

    private double LossSlope(int member, double[] outputsMw, Losses formula)
    {
        int row = group[member];
        double slope = formula.B0[row];
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            slope += 2 * formula.B(row, unit) * outputsMw[unit];
        }

        for (int other = 0; other < group.Length; other++)
        {
            bend[(3 * member) + other] = formula.B(row, group[other]);
        }

        return slope;
    }
}
