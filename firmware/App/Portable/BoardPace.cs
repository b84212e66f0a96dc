using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>What a slow ESP32 has time for. The firmware sheds messages by these figures, and `budget` reports by them.</summary>
internal static class BoardPace
{
    /// <summary>An estimate, from published pin-toggle rates.</summary>
    public const int InstructionsPerS = 100_000;

    // Counted on the interpreter, in M2Mqtt and the libraries under it.
    public const int ClientInstructionsPerMessageIn = 1000;
    public const int ClientInstructionsPerMessageOut = 900;

    /// <summary>The loop's polling between cycles.</summary>
    public const int IdleInstructionsPerS = 8000;

    /// <summary>A meter's message with a few fields, in the client and the core.</summary>
    private const int InstructionsPerMessage = 1800;

    // The worst cycle, with its messages out and none in.
    private const int CycleInstructions = 10_000;
    private const int CycleInstructionsPerMeter = 7000;

    /// <summary>
    /// Three fifths of the time that the cycles leave: a flood shows only as more messages parsed than this, so there must be time to parse more.
    /// It is always enough for each meter's share of a cycle.
    /// </summary>
    public static int MaxMessagesPerS(int meterCount, int cycleMs)
    {
        long cyclesPerS = (CycleInstructions + ((long)meterCount * CycleInstructionsPerMeter)) * 1000 / cycleMs;
        long spare = (InstructionsPerS - IdleInstructionsPerS - cyclesPerS) * 3 / 5 / InstructionsPerMessage;
        long least = (((long)MeterRounds.MessagesPerMeter * meterCount * 1000) + cycleMs - 1) / cycleMs;
        return (int)(spare > least ? spare : least);
    }
}
