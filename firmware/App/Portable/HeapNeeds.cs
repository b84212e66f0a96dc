using Basepoint.Formats;

namespace Basepoint.Firmware;

/// <summary>Estimates of the heap that must be free before something is started.</summary>
internal static class HeapNeeds
{
    /// <summary>With less than this free, a connection that closes without a cause has run out of heap.</summary>
    public const int LeastFreeBytes = 3 * 1024;

    private const int LeastQueueLimit = 24;
    private const int BytesPerQueuedMessage = 500;
    private const int SpareBytes = 512;
    private const int ClientBytes = 6 * 1024;
    private const int StateBytes = 600;
    private const int StateBytesPerUnit = 150;
    private const int ControllerBytes = 14 * 1024;
    private const int ControllerBytesPerUnit = 800;
    private const int ControllerBytesPerRange = 250;

    /// <summary>For the MQTT client, which keeps a copy of a message and then makes a packet of it.</summary>
    public static long ToPublish(int messageBytes) => SpareBytes + (2L * messageBytes);

    /// <summary>For the MQTT client with its threads, and to publish the state of that many units.</summary>
    public static long ToServe(int unitCount) => ClientBytes + ToPublish(StateBytes + (unitCount * StateBytesPerUnit));

    /// <summary>As many waiting messages as half the free heap holds.</summary>
    public static int QueueLimit(long freeBytes)
    {
        int messages = (int)(freeBytes / 2 / BytesPerQueuedMessage);
        return messages > LeastQueueLimit ? messages : LeastQueueLimit;
    }

    /// <summary>For a fleet and its controller.</summary>
    public static long ToRun(CaseCensus census)
    {
        long units = census.UnitCount;
        long lossBytes = census.HasLosses ? units * units * sizeof(double) : 0;
        return ControllerBytes + (units * ControllerBytesPerUnit) + ((long)(census.FuelCount + census.ZoneCount) * ControllerBytesPerRange) + lossBytes;
    }

    public static string Text(long bytes) => ((int)((bytes + 512) / 1024)).ToString() + " KB";
}
