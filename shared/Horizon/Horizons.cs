using Basepoint.Control;
using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Control.Planning;
using Basepoint.Control.Tracking;
using Basepoint.Horizon.Advice;

namespace Basepoint.Horizon;

/// <summary>Which horizon a plant needs.</summary>
internal static class Horizons
{
    /// <summary>A <see cref="HorizonFactory"/>. A fleet in which no unit may stop needs none.</summary>
    public static HorizonJob? Create(PlantImage image, DemandEstimate demand, Plan plan, Setpoints setpoints, SharedSolver solver) =>
        image.Fleet.AnyMayStop ? new Adviser(image, demand, plan, setpoints, solver) : null;
}
