using Basepoint.Control.Inputs;
using Basepoint.Control.Resources;
using Basepoint.Control.Tracking;
using Basepoint.Numerics;

namespace Basepoint.Control.Reporting;

/// <summary>What the meters show to be wrong in this cycle. <see cref="AlarmMonitor"/> raises it once it has lasted.</summary>
internal static class MeterWatch
{
    /// <summary>A meter may read this share of its unit's maximum beyond a limit.</summary>
    public const double NoiseShare = ShutdownWatch.ZeroShare;

    /// <summary>A stopped unit may draw this share for its auxiliaries.</summary>
    private const double AuxiliaryShare = 0.03;

    /// <summary>A smaller demand than this share of the capacity is given that one's tolerance.</summary>
    private const double LeastDemandShare = 0.1;

    /// <returns>One <see cref="Alarm"/>, or 0.</returns>
    public static int FaultOf(PlantImage image, Setpoints setpoints, int unit)
    {
        byte state = image.State[unit];
        double meterMw = image.MeasuredMw[unit];
        double ratedMw = image.Fleet.MaxMw[unit];
        double sizeMw = Real.Max(ratedMw, -image.Fleet.MinMw[unit]);
        double noiseMw = NoiseShare * sizeMw;
        if (!image.IsFresh[unit])
        {
            return 0;
        }

        if (meterMw < Real.Min(0, image.Fleet.MinMw[unit]) - (state == UnitState.Off ? AuxiliaryShare * sizeMw : noiseMw))
        {
            return image.Fleet.MinMw[unit] < 0 ? Alarm.Overload : Alarm.ReversePower;
        }

        if (state == UnitState.Off)
        {
            return Real.Abs(meterMw) > AuxiliaryShare * sizeMw ? Alarm.OffButProducing : 0;
        }

        // A derated unit is told to come down at its ramp, and is not overloaded meanwhile.
        double mostMw = !image.IsDispatched[unit] ? ratedMw : image.IsSteered[unit] && image.Continues ? Real.Max(image.MaxMw[unit], image.FromMw[unit]) : image.CapacityMw(unit);
        return meterMw > Real.Min(mostMw, ratedMw) + noiseMw ? Alarm.Overload
            : state == UnitState.Swing && Real.Abs(meterMw) < noiseMw && setpoints.TargetMw[unit] > 2 * noiseMw ? Alarm.NoSwing : 0;
    }

    /// <summary>True if the meters, less losses, miss the demand by more than the tolerance and what the setpoints have yet to make up.</summary>
    public static bool MissDemand(PlantImage image, DemandEstimate demand, Setpoints setpoints, SiteDispatch? site)
    {
        ControlSettings settings = image.Settings;
        if (!settings.NeedsTelemetry || settings.DemandFromGeneration || demand.IsStale || (site != null && !site.IsAllMetered))
        {
            return false;
        }

        double missMw = demand.Mw + setpoints.LossMw - (site == null ? 0 : site.MeasuredMw);
        double[] metersMw = image.MeasuredMw;
        foreach (double meterMw in metersMw)
        {
            missMw -= meterMw;
        }

        double toleranceMw = settings.MeterToleranceShare * Real.Max(Real.Abs(demand.Mw), LeastDemandShare * demand.CapacityMw);
        if (missMw <= toleranceMw && missMw >= -toleranceMw)
        {
            return false;
        }

        double explainedMw = site == null ? setpoints.ShortfallMw : site.ShortfallMw + site.ExpectedMw - site.MeasuredMw;
        for (int unit = 0; unit < metersMw.Length; unit++)
        {
            if (!image.IsFresh[unit] && (image.State[unit] != UnitState.Off || metersMw[unit] != 0))
            {
                return false;
            }

            explainedMw += image.IsSteered[unit] ? setpoints.Mw[unit] - image.FromMw[unit] : 0;
        }

        // In advisory mode others run the plant, and its meters should match the demand whatever is advised.
        return !settings.IsControl || explainedMw * missMw <= 0 || Real.Abs(missMw) - Real.Abs(explainedMw) > toleranceMw;
    }
}
