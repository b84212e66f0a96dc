using Basepoint.Model;

namespace Basepoint.Plant.Physics;

/// <summary>What the world asks of a plant, and offers it, at one moment.</summary>
internal sealed class Conditions(Fleet fleet)
{
    public double UnixS { get; set; }

    public double LoadMw { get; set; }

    /// <summary>What sources outside the case supply.</summary>
    public double OtherMw { get; set; }

    public double NetLoadMw => LoadMw - OtherMw;

    /// <summary>For each renewable.</summary>
    public double[] AvailableMw { get; } = new double[fleet.Renewables.Length];

    public double ImportPricePerMwh { get; set; }

    public double ExportPricePerMwh { get; set; }

    /// <summary>The billing period of the peak charge, from 0.</summary>
    public int PeakPeriod { get; set; }
}
