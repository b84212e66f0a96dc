using Basepoint.Control.Inputs;
using Basepoint.Devices;
using Basepoint.Model;

namespace Basepoint.Runtime;

/// <summary>All that a new fleet inherits. It should not lead to the old cycle, whose heap a small board needs for the new one.</summary>
internal sealed class Handover(Fleet fleet, Inbox heard, LastSetpoints sent, double[]? leftAtMw, IPlantIo io, SitePort? site)
{
    public Fleet Fleet => fleet;

    /// <summary>It goes on taking readings until the new plant is in force.</summary>
    public Inbox Heard => heard;

    public LastSetpoints Sent => sent;

    public IPlantIo Io => io;

    /// <summary>This does lead to the old cycle, so a site needs room for two.</summary>
    public SitePort? Site => site;

    /// <summary>Where the units are, for a plant without meters; null if nothing has moved them.</summary>
    public double[]? LeftAtMw => leftAtMw;
}
