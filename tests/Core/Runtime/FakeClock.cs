using Basepoint.Runtime;

namespace Basepoint.Tests.Runtime;

internal sealed class FakeClock : IClock
{
    public long MonotonicMs { get; set; } = 1_000_000;

    public long UnixTimeMs { get; set; }
}
