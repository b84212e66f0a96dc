using System.Diagnostics;
using Basepoint.Runtime;

namespace Basepoint.Plant.Hosting;

/// <summary>The desktop's time. Setting the wall clock does not move the monotonic one.</summary>
internal sealed class SystemClock : IClock
{
    private readonly Stopwatch running = Stopwatch.StartNew();

    public long MonotonicMs => running.ElapsedMilliseconds;

    public long UnixTimeMs => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
}
