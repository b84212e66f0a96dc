using Basepoint.Model;
using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>
/// The heap that the board needs beside the core's own objects, as measured on the interpreter. The start-up check uses these
/// figures, and so does `budget`.
/// </summary>
internal static class HeapNeeds
{
    /// <summary>With less than this free, a connection that closes without a cause has run out of heap.</summary>
    public const int LeastFreeBytes = 3 * 1024;

    /// <summary>The MQTT client with its four threads, the watchdog, and the network's adapter.</summary>
    public const int ClientBytes = 9 * 1024;

    /// <summary>What batteries, renewables or a grid add with their horizon, roughly.</summary>
    public const int SiteBytes = 40 * 1024;

    /// <summary>The call stack of the thread that reads a fleet.</summary>
    public const int ReaderBytes = 4 * 1024;

    /// <summary>What lies in scraps between the call stacks, which cannot be moved.</summary>
    public const int ScrapBytes = 2 * 1024;

    /// <summary>No fleet runs with less.</summary>
    public const int LeastToStartBytes = ClientBytes + LeastHeadroomBytes + LeastPlantBytes;

    // Less than any controller takes beside its fleet.
    private const int LeastPlantBytes = 12 * 1024;
    private const int LeastPlantBytesPerUnit = 400;

    /// <summary>Messages on their way in and out, in a flood too, and the loop's call stack.</summary>
    private const int TrafficBytes = 7 * 1024;
    private const int TrafficBytesPerUnit = 400;
    private const int LeastHeadroomBytes = 16 * 1024;

    private const int LeastPacketLimit = 2048;
    private const int LeastQueueLimit = 24;
    private const int BytesPerQueuedMessage = 500;

    // What a fleet adds to the core's heap.
    private const int BytesPerUnit = 800;
    private const int BytesPerRange = 250;

    /// <summary>What must stay free while the board is connected.</summary>
    public static long Headroom(Fleet fleet)
    {
        long bytes = Traffic(fleet) + ScrapBytes + (Archive.CaseBytes(fleet) * 3L / 2);
        return bytes > LeastHeadroomBytes ? bytes : LeastHeadroomBytes;
    }

    /// <summary>What must be free once the controller is built.</summary>
    public static long ToServe(Fleet fleet) => ClientBytes + Headroom(fleet);

    /// <summary>Less than a fleet that has been read needs to run, but more than building its controller takes.</summary>
    public static long LeastToBuild(Fleet fleet) => ToServe(fleet) + LeastPlantBytes + ((long)fleet.UnitCount * LeastPlantBytesPerUnit) + (fleet.IsHybrid ? SiteBytes / 2 : 0);

    /// <summary>The part of the core's heap that grows with the fleet. It is an estimate, made before a fleet is read.</summary>
    public static long OfFleet(int unitCount, int rangeCount, bool hasLosses) =>
        ((long)unitCount * BytesPerUnit) + ((long)rangeCount * BytesPerRange) + (hasLosses ? (long)unitCount * unitCount * sizeof(double) : 0);

    /// <summary>To read and store a fleet whose text has arrived, while another is dispatched.</summary>
    public static long ToRead(int textBytes, Fleet inForce) => Traffic(inForce) + ScrapBytes + ReaderBytes + (textBytes * 5L / 4);

    /// <summary>As many waiting messages as half the free heap holds.</summary>
    public static int QueueLimit(long freeBytes)
    {
        int messages = (int)(freeBytes / 2 / BytesPerQueuedMessage);
        return messages > LeastQueueLimit ? messages : LeastQueueLimit;
    }

    /// <summary>The client holds a message twice, and the cycle needs the other half of what the client leaves.</summary>
    public static int PacketLimit(long freeBytes)
    {
        int bytes = (int)((freeBytes - ClientBytes) / 4);
        return bytes > LeastPacketLimit ? bytes : LeastPacketLimit;
    }

    public static string Text(long bytes) => ((int)((bytes + 512) / 1024)).ToString() + " KB";

    private static long Traffic(Fleet fleet) => TrafficBytes + ((long)fleet.UnitCount * TrafficBytesPerUnit);
}
