using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Stepping;

/// <summary>The peaks that are still worth searching, in a profile with one billing period.</summary>
/// <param name="LowMw">The lowest.</param>
/// <param name="HighMw">The highest.</param>
/// <param name="Outside">No plan with another peak costs less; −∞ if that is not known.</param>
internal readonly record struct PeakWindow(double LowMw, double HighMw, double Outside)
{
    /// <summary>Only a plan's own peak, which saves sweeps and proves nothing; null if there is no single peak charge.</summary>
    public static PeakWindow? Of(Site site, Candidate plan)
    {
        if (site.PeakPricePerMw == 0 || site.PeriodStarts.Length > 2 || !plan.IsMet)
        {
            return null;
        }

        double mw = Math.Clamp(plan.PeakMw(0) + Candidate.Tolerance, site.PaidPeakMw(0), site.Grid!.MaxImportMw);
        return new PeakWindow(mw, mw, double.NegativeInfinity);
    }
}
