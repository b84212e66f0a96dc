using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Dispatching;

/// <summary>Writes a plan interval by interval, and holds each output to what the intervals before it allow.</summary>
internal sealed class Pen(Site site)
{
    /// <summary>An output this near to 0 or a limit is put there.</summary>
    private const double SnapMw = 1.5e-7;

    private readonly double[][] outputsMw = new double[site.Count][];
    private readonly double[] lowMw = new double[site.Width];
    private readonly double[] highMw = new double[site.Width];

    /// <summary>The interval that is written next.</summary>
    public int At { get; private set; }

    /// <summary>Each battery's charge as it begins.</summary>
    public double[] StoredMwh { get; } = [.. site.Stores.Select(store => store.FirstMwh)];

    public Candidate Finish() => new(site, outputsMw);

    /// <summary>For a unit that runs in the next interval.</summary>
    public (double Low, double High) Window(UnitRules unit) =>
        unit.Window(At, At == 0 ? unit.First.IsOn ? unit.FirstMw : unit.MinMw : outputsMw[At - 1][unit.Index] is not 0 and var mw ? mw : unit.MinMw);

    /// <summary>The output that brings a battery as near to a charge as it can.</summary>
    public double Toward(int index, double goalMwh)
    {
        (double leastMw, double mostMw) = site.Stores[index].Window(StoredMwh[index], site.Hours);
        return Math.Clamp(site.Stores[index].OutputMw(goalMwh - StoredMwh[index], site.Hours), leastMw, mostMw);
    }

    /// <summary>Brings outputs within their limits, then moves them until they balance with so much load unserved, or can move no further.</summary>
    public void Settle(bool[] runs, double[] mw, double unservedMw)
    {
        Confine(runs, mw);
        for (int round = 0; round < (site.Fleet.Losses is null ? 1 : 40); round++)
        {
            double missMw = site.LoadMw(At) + site.Fleet.LossMw(mw) - unservedMw - mw.Sum();
            if (Math.Abs(missMw) < 1e-13 * site.SizeMw)
            {
                break;
            }

            // What is at a limit, or idle, stays there for the sake of a mere rounding.
            missMw = Spread(mw, missMw, movesAll: false);
            _ = Math.Abs(missMw) > 2 * SnapMw ? Spread(mw, missMw, movesAll: true) : 0;
        }

        for (int unit = 0; unit < runs.Length; unit++)
        {
            mw[unit] = runs[unit] && Math.Abs(mw[unit]) < Candidate.IdlingMw ? Candidate.IdlingMw : mw[unit];
        }
    }

    /// <summary>Takes settled outputs, and goes on to the next interval.</summary>
    public void Write(double[] mw)
    {
        // A negative zero would be printed with its sign.
        outputsMw[At++] = Array.ConvertAll(mw, value => value == 0 ? 0 : value);
        for (int index = 0; index < StoredMwh.Length; index++)
        {
            StoredMwh[index] += site.Stores[index].GainMwh(mw[site.Units.Length + index], site.Hours);
        }
    }

    private void Confine(bool[] runs, double[] mw)
    {
        for (int place = 0; place < mw.Length; place++)
        {
            (double low, double high) = place < runs.Length ? runs[place] ? Stretch(site.Units[place], mw[place]) : (0, 0)
                : place < site.FirstRenewable ? site.Stores[place - runs.Length].Window(StoredMwh[place - runs.Length], site.Hours)
                : place < site.GridIndex ? site.RenewableWindow(place - site.FirstRenewable, At)
                : (-site.Grid!.MaxExportMw, site.Grid.MaxImportMw);
            double wish = Math.Abs(mw[place]) < SnapMw ? 0 : mw[place];
            (lowMw[place], highMw[place], mw[place]) = (low, high, wish < low + SnapMw ? low : wish > high - SnapMw ? high : wish);
        }
    }

    private (double Low, double High) Stretch(UnitRules unit, double wishMw)
    {
        (double low, double high) = Window(unit);
        double mw = unit.Nearest(At, wishMw, low, high);
        (double from, double to) = unit.Stretch(At, mw);
        return (Math.Min(mw, Math.Max(low, from)), Math.Max(mw, Math.Min(high, to)));
    }

    /// <summary>The grid and the renewables move first, and the batteries last, because their charge is planned.</summary>
    private double Spread(double[] mw, double missMw, bool movesAll)
    {
        for (int turn = 0; turn < mw.Length; turn++)
        {
            int place = (site.FirstRenewable + turn) % mw.Length;
            if (movesAll || (mw[place] > lowMw[place] && mw[place] < highMw[place] && mw[place] != 0))
            {
                double movedMw = Math.Clamp(mw[place] + missMw, lowMw[place], highMw[place]);
                (missMw, mw[place]) = (missMw - (movedMw - mw[place]), movedMw);
            }
        }

        return missMw;
    }
}
