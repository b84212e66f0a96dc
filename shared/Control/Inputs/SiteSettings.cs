using Basepoint.Model;

namespace Basepoint.Control.Inputs;

/// <summary>The settings of a plant that is more than running units with a fixed reserve. They start as the case's values.</summary>
internal sealed class SiteSettings(int resourceCount)
{
    public readonly bool[] IsOutOfService = new bool[resourceCount];

    /// <summary>False while starts and stops are only advised.</summary>
    public bool CommandsStarts;
    public double ReserveLoadShare;
    public bool CoverLargestUnit;
    public double ImportPricePerMwh;
    public double ExportPricePerMwh;
    public double PaidPeakMw;

    public SiteSettings(Fleet fleet)
        : this(fleet.ResourceCount)
    {
        ReserveLoadShare = fleet.ReserveLoadShare;
        CoverLargestUnit = fleet.CoverLargestUnit;
        if (fleet.Grid is GridConnection grid)
        {
            ImportPricePerMwh = grid.ImportPricePerMwh;
            ExportPricePerMwh = grid.ExportPricePerMwh;
            PaidPeakMw = grid.PaidPeakMw;
        }
    }

    /// <summary>True if any of them changes what a plant of units alone does.</summary>
    public bool BindUnits
    {
        get
        {
            bool isAnyOut = false;
            foreach (bool isOut in IsOutOfService)
            {
                isAnyOut |= isOut;
            }

            return isAnyOut || CommandsStarts || CoverLargestUnit || ReserveLoadShare > 0;
        }
    }
}
