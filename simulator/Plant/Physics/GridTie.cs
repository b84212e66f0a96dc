using Basepoint.Model;

namespace Basepoint.Plant.Physics;

/// <summary>The simulated connection to a utility, with the utility's meter.</summary>
/// <param name="figures">Its limits and its peak charge.</param>
/// <param name="intervalMinutes">The clock-aligned time over which an import is averaged for the peak.</param>
internal sealed class GridTie(GridConnection figures, double intervalMinutes)
{
    private long interval;
    private int period;
    private double importedMwh;

    public bool IsLost { get; set; }

    public double OutputMw { get; set; }

    public Band Window => IsLost ? default : new Band(-figures.MaxExportMw, figures.MaxImportMw);

    /// <summary>The import that this billing period has paid for so far.</summary>
    public double PaidPeakMw { get; private set; } = figures.PaidPeakMw;

    /// <summary>The highest interval's import of the whole run.</summary>
    public double PeakMw { get; private set; }

    public double EnergyCost { get; private set; }

    public double PeakCost { get; private set; }

    public void Pass(double hours, Conditions conditions)
    {
        EnergyCost += hours * OutputMw * (OutputMw > 0 ? conditions.ImportPricePerMwh : conditions.ExportPricePerMwh);
        long intervalNow = (long)Math.Floor(conditions.UnixS / (60 * intervalMinutes));
        importedMwh = (intervalNow == interval ? importedMwh : 0) + (hours * Math.Max(0, OutputMw));
        PaidPeakMw = conditions.PeakPeriod == period ? PaidPeakMw : 0;
        (interval, period) = (intervalNow, conditions.PeakPeriod);

        double meanMw = importedMwh * 60 / intervalMinutes;
        PeakCost += Math.Max(0, meanMw - PaidPeakMw) * figures.PeakPricePerMw;
        (PaidPeakMw, PeakMw) = (Math.Max(PaidPeakMw, meanMw), Math.Max(PeakMw, meanMw));
    }
}
