namespace Basepoint.Runtime;

/// <summary>The host's time. Both properties may be read from any thread.</summary>
public interface IClock
{
    /// <summary>Milliseconds since any fixed moment. It never goes back or jumps, whatever happens to the wall clock.</summary>
    long MonotonicMs { get; }

    /// <summary>Milliseconds since 1970 in UTC, or 0 while the time is not known. It labels messages and times nothing.</summary>
    long UnixTimeMs { get; }
}
