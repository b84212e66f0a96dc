using Basepoint.Numerics;

namespace Basepoint.Model;

// The plant beyond its units: the other resources, and the rules of reserve that bind them all.
public sealed partial class Fleet
{
    internal const double DefaultReserveMinutes = 10;

    // For a plant of units alone these two make an empty array, so a control cycle asks HasOnlyUnits first.
    internal Battery[] Batteries { get => extras?.Hybrid?.Batteries ?? new Battery[0]; set => OwnHybrid.Batteries = value; }

    internal Renewable[] Renewables { get => extras?.Hybrid?.Renewables ?? new Renewable[0]; set => OwnHybrid.Renewables = value; }

    internal GridConnection? Grid { get => extras?.Hybrid?.Grid; set => OwnHybrid.Grid = value; }

    /// <summary>Reserve as a share of the load, on top of <see cref="ReserveMw"/>.</summary>
    internal double ReserveLoadShare { get => HasOwnHybrid ? OwnHybrid.ReserveLoadShare : 0; set => OwnHybrid.ReserveLoadShare = value; }

    /// <summary>How long a battery must be able to keep up what it offers as reserve.</summary>
    internal double ReserveMinutes { get => extras?.Hybrid is Hybrid own ? own.ReserveMinutes : DefaultReserveMinutes; set => OwnHybrid.ReserveMinutes = value; }

    /// <summary>Whether the plant must survive the loss of any one running unit (N-1).</summary>
    internal bool CoverLargestUnit { get => HasOwnHybrid && OwnHybrid.CoverLargestUnit; set => OwnHybrid.CoverLargestUnit = value; }

    /// <summary>Where the batteries start in a list of outputs, which has the units, the batteries, the renewables and the grid.</summary>
    internal int FirstBattery => UnitCount;

    internal int FirstRenewable => Ids.Length + (extras?.Hybrid is Hybrid own ? own.Batteries.Length : 0);

    /// <summary>Past the end if there is no grid.</summary>
    internal int GridIndex => Ids.Length + (extras?.Hybrid is Hybrid own ? own.Batteries.Length + own.Renewables.Length : 0);

    internal int ResourceCount => Grid == null ? GridIndex : GridIndex + 1;

    internal bool HasOnlyUnits => ResourceCount == UnitCount;

    /// <summary>How many units must run to form the grid.</summary>
    internal int LeastRunningUnits
    {
        get
        {
            bool formed = Grid != null;
            for (int index = FirstBattery; index < FirstRenewable; index++)
            {
                formed |= Batteries[index - FirstBattery].FormsGrid;
            }

            return formed ? 0 : CoverLargestUnit ? 2 : 1;
        }
    }

    /// <summary>True if the plant has another resource, or a reserve beyond <see cref="ReserveMw"/>.</summary>
    internal bool IsHybrid => !HasOnlyUnits || ReserveLoadShare > 0 || CoverLargestUnit;

    private bool HasOwnHybrid => extras?.Hybrid != null;

    private Hybrid OwnHybrid => Extra.Hybrid ??= new Hybrid();

    /// <summary>The reserve that a load requires, before any for renewables or for the largest unit.</summary>
    internal double RequiredReserveMw(double loadMw) => ReserveMw + (ReserveLoadShare * loadMw);

    /// <summary>The resource at a place in a list of outputs that is past the units.</summary>
    internal Resource ResourceAt(int index) =>
        index < FirstRenewable ? Batteries[index - FirstBattery] : index < GridIndex ? Renewables[index - FirstRenewable] : Grid!;

    internal string ResourceId(int index) => index < UnitCount ? Ids[index] : ResourceAt(index).Id;

    internal ResourceKind KindOf(int index) => index < UnitCount ? ResourceKind.Unit : ResourceAt(index).Kind;

    /// <summary>The most that the resources between two places could give or take, together.</summary>
    internal double SizeMw(int first, int end)
    {
        double totalMw = 0;
        for (int index = first; index < end; index++)
        {
            totalMw += Real.Max(HighestMw(index), -LowestMw(index));
        }

        return totalMw;
    }

    internal double LowestMw(int index) => index < UnitCount ? MinMw[index] : ResourceAt(index).LowestMw;

    internal double HighestMw(int index) => index < UnitCount ? MaxMw[index] : ResourceAt(index).HighestMw;

    /// <summary>Every resource's id, in the order of a list of outputs. It allocates unless there are only units.</summary>
    internal string[] ResourceIds()
    {
        string[] ids = HasOnlyUnits ? Ids : new string[ResourceCount];
        for (int index = 0; index < ids.Length; index++)
        {
            ids[index] = ResourceId(index);
        }

        return ids;
    }

    /// <summary>The place of a resource in a list of outputs, or -1.</summary>
    internal int IndexOf(string id)
    {
        int index = ResourceCount - 1;
        while (index >= 0 && ResourceId(index) != id)
        {
            index--;
        }

        return index;
    }

    private sealed class Hybrid
    {
        public Battery[] Batteries = new Battery[0];
        public Renewable[] Renewables = new Renewable[0];
        public GridConnection? Grid;
        public double ReserveLoadShare;
        public double ReserveMinutes = DefaultReserveMinutes;
        public bool CoverLargestUnit;
    }
}
