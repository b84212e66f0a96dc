using Basepoint.Control;
using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Control.Planning;
using Basepoint.Control.Resources;
using Basepoint.Control.Tracking;
using Basepoint.Horizon.Advice;
using Basepoint.Horizon.Live;

namespace Basepoint.Horizon;

/// <summary>Which horizon a plant needs.</summary>
internal static class Horizons
{
    /// <summary>A <see cref="HorizonFactory"/>. Units alone, none of which may stop, need none.</summary>
    public static HorizonJob? Create(PlantImage image, DemandEstimate demand, Plan plan, Setpoints setpoints, SharedSolver solver, SiteDispatch? site, LastSetpoints last) =>
        site != null ? new SiteHorizon(image, site, setpoints, last)
        : image.Fleet.AnyMayStop ? new Adviser(image, demand, plan, setpoints, solver) : null;
}
