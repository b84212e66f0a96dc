using Basepoint.Control.Inputs;

namespace Basepoint.Control.Resources;

/// <summary>The load of a whole site. Where it is taken from the meters, those of every resource count.</summary>
internal sealed class SiteLoad(PlantImage image, LiveResource[] resources) : DemandEstimate(image, image.Fleet.ResourceCount)
{
    protected override long MetersArrivedMs(Inbox inbox)
    {
        long heardMs = base.MetersArrivedMs(inbox);
        long swingMs = long.MaxValue;
        foreach (LiveResource resource in resources)
        {
            long arrivedMs = inbox.ArrivedMs[resource.Index];
            bool isSwing = resource.State == UnitState.Swing || (resource.State == UnitState.Stale && inbox.Mode[resource.Index] == UnitMode.Swing);
            swingMs = isSwing && arrivedMs < swingMs ? arrivedMs : swingMs;
            heardMs = heardMs == Inbox.Never ? arrivedMs : heardMs;
        }

        return swingMs == long.MaxValue ? heardMs : swingMs;
    }

    protected override double GeneratedMw()
    {
        double totalMw = base.GeneratedMw();
        foreach (LiveResource resource in resources)
        {
            totalMw += resource.State == UnitState.Off ? 0 : resource.MeasuredMw;
        }

        return totalMw;
    }
}
