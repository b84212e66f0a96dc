namespace Basepoint.Firmware;

/// <summary>What came of one try to join the network.</summary>
internal enum JoinResult
{
    Joined,
    NotInRange,
    Refused,
    Failed,
    NoAddress,
}
