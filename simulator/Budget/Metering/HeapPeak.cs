namespace Basepoint.Budget.Metering;

/// <summary>Follows the device size of the core's live objects until it is disposed. The desktop's collector tells which are still alive.</summary>
internal sealed class HeapPeak : IDisposable
{
    // Collecting after every object would take seconds.
    private const double Resolution = 0.03;
    private const int LeastStepBytes = 512;

    private readonly List<(WeakReference Object, long Bytes)> created = [];
    private long atMostBytes;

    public HeapPeak() => Tally.OnAllocation = Add;

    public long Bytes { get; private set; }

    public void Dispose() => Tally.OnAllocation = null;

    private void Add(object value)
    {
        long bytes = DeviceHeap.SizeOf(value);
        created.Add((new WeakReference(value), bytes));
        atMostBytes += bytes;
        if (atMostBytes > Bytes + Math.Max(LeastStepBytes, Bytes * Resolution))
        {
            GC.Collect();
            created.RemoveAll(entry => !entry.Object.IsAlive);
            atMostBytes = created.Sum(entry => entry.Bytes);
            Bytes = Math.Max(Bytes, atMostBytes);
        }

        GC.KeepAlive(value);
    }
}
