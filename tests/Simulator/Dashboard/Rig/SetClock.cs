namespace Basepoint.Tests.Dashboard.Rig;

/// <summary>A clock that the test moves.</summary>
internal sealed class SetClock : TimeProvider
{
    public long NowS { get; set; }

    public override long TimestampFrequency => 1;

    public override long GetTimestamp() => NowS;

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeSeconds(NowS);
}
