using System.Collections;
using Basepoint.Modbus.Wire;

namespace Basepoint.Modbus.Maps;

/// <summary>Where a kind of device keeps its readings and takes its orders. Devices of one kind share one.</summary>
internal sealed class RegisterMap
{
    // How far reads are joined: across small gaps, only where points touch, or not at all.
    public const int AcrossGaps = 0;
    public const int Touching = 1;
    public const int Apart = 2;

    /// <summary>At 9,600 baud, passing over this many registers takes about as long as another request.</summary>
    private const int WidestGap = 40;

    /// <summary>True if the points are found on each device, by <see cref="SunSpecFinder"/>.</summary>
    public bool IsSunSpec;
    public int MostRegisters = Request.MostRead;
    public int ConnectPauseMs;

    /// <summary>Null for a device that is only read.</summary>
    public WritePoints? Writes;

    private Block[]? joined;

    /// <summary>In the order of their tables and addresses.</summary>
    public ReadPoint[] Reads = new ReadPoint[0];

    /// <summary>A bit for each <see cref="Quantity"/> that is read.</summary>
    public int Quantities;

    /// <summary>True if a set can be known to be stopped and in auto, without which none is started.</summary>
    public bool TellsAutoAndRunning => (~Quantities & ((1 << Quantity.Running) | (1 << Quantity.Auto))) == 0;

    public bool Has(int quantity) => (Quantities & (1 << quantity)) != 0;

    public ReadPoint? Find(int quantity)
    {
        foreach (ReadPoint point in Reads)
        {
            if (point.Quantity == quantity)
            {
                return point;
            }
        }

        return null;
    }

    public void Add(ReadPoint point)
    {
        var points = new ReadPoint[Reads.Length + 1];
        int at = Reads.Length;
        Reads.CopyTo(points, 0);
        for (; at > 0 && (points[at - 1].Table > point.Table || (points[at - 1].Table == point.Table && points[at - 1].First > point.First)); at--)
        {
            points[at] = points[at - 1];
        }

        points[at] = point;
        Reads = points;
        Quantities |= 1 << point.Quantity;
    }

    /// <summary>The requests that read every point.</summary>
    public Block[] Plan(int joining) => joining == AcrossGaps ? joined ??= Join(WidestGap) : Join(joining == Touching ? 0 : -Request.MostRead - 1);

    private Block[] Join(int widestGap)
    {
        var blocks = new ArrayList();
        for (int first = 0, next = 1; first < Reads.Length; first = next++)
        {
            ReadPoint lead = Reads[first];
            int end = lead.End;
            for (; next < Reads.Length && Reads[next].Table == lead.Table && Reads[next].First - end <= widestGap && Reads[next].End - lead.First <= MostRegisters; next++)
            {
                end = Reads[next].End > end ? Reads[next].End : end;
            }

            blocks.Add(new Block(lead.Table, lead.First, end - lead.First, first, next));
        }

        return (Block[])blocks.ToArray(typeof(Block));
    }
}

/// <summary>One request, and the points of its map that it reads.</summary>
internal sealed class Block(int table, int address, int count, int firstPoint, int endPoint) : Stretch(table, address, count)
{
    public readonly int FirstPoint = firstPoint;
    public readonly int EndPoint = endPoint;
}

/// <summary>What may be written to a device. Each is null if it has none.</summary>
internal sealed class WritePoints
{
    public Point? Setpoint;

    /// <summary>True if the setpoint is in per cent of the rating, and not in kW.</summary>
    public bool IsPercent;

    /// <summary>For a setpoint that wears out its memory, the least time between writes; otherwise 0.</summary>
    public long WearIntervalMs;

    /// <summary>The least change that is worth such a write.</summary>
    public double WearChangeKw;

    /// <summary>The seconds after which the device gives up a setpoint.</summary>
    public Point? RevertTimer;
    public Point? Heartbeat;

    /// <summary>What follows each setpoint, to put it in force.</summary>
    public FixedWrite[]? Enable;
    public FixedWrite[]? Start;
    public FixedWrite[]? Stop;
}
