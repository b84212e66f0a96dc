using Basepoint.Control.Inputs;
using Basepoint.Control.Planning;
using Basepoint.Control.Tracking;
using Basepoint.Solving;

namespace Basepoint.Control.Reporting;

/// <summary>Measures how far the units' limits and ramps would reach, for <see cref="Shortfall"/> to name the reason.</summary>
internal static class UnmetReason
{
    private const double NearMw = SetpointWriter.NearMw;

    /// <returns>Null if the setpoints meet the balance and the reserve.</returns>
    public static string? Of(PlantImage image, CostModel model, Setpoints setpoints, double[] outputsMw)
    {
        if (setpoints.ShortfallMw == 0)
        {
            return setpoints.ReserveMw < image.RequiredReserveMw - 1e-5 ? Shortfall.Reserve : null;
        }

        int side = setpoints.ShortfallMw > 0 ? 1 : -1;
        double[] limitsMw = side > 0 ? image.MaxMw : image.MinMw, rampsMw = side > 0 ? image.UpMw : image.DownMw;
        double withinLimitsMw = 0, withinRampsMw = 0;
        bool isRampBound = false;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double toLimitMw = side * (limitsMw[unit] - outputsMw[unit]);
            if (toLimitMw != 0 && image.IsSteered[unit])
            {
                double toRampMw = rampsMw[unit] - (side * (outputsMw[unit] - image.FromMw[unit]));
                withinLimitsMw += model.Delivery[unit] * toLimitMw;
                if (toLimitMw > NearMw)
                {
                    withinRampsMw += toLimitMw < toRampMw ? toLimitMw : toRampMw;
                    isRampBound |= toRampMw < NearMw;
                }
            }
        }

        // Whatever ramp the tracker has left unused, a zone holds back.
        double missMw = (side * setpoints.ShortfallMw) - NearMw;
        return Shortfall.OfBalance(side > 0, withinLimitsMw >= missMw, withinRampsMw >= missMw || (!isRampBound && withinRampsMw > NearMw), hasZones: true);
    }
}
