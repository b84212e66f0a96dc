using System.Threading;
using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>All that the application needs from the hardware, so that the rest of it runs on a desktop too.</summary>
internal interface IBoard : IClock
{
    /// <summary>After a garbage collection.</summary>
    long FreeHeapBytes { get; }

    /// <summary>A number that differs between starts and between boards.</summary>
    int Entropy { get; }

    /// <summary>True while the network gives the board an address.</summary>
    bool IsOnline { get; }

    void Log(string line);

    /// <summary>A file in flash, by its path from the top folder; null if there is none.</summary>
    byte[]? ReadFile(string path);

    void WriteFile(string path, byte[] content);

    /// <summary>Takes the network's and the broker's settings. It throws if a certificate is missing or unreadable.</summary>
    void Configure(PlantConfig config);

    /// <summary>Tries for a limited time to get an address, with the keys that the configuration now has.</summary>
    JoinResult JoinNetwork();

    /// <summary>Whether the broker's process is alive behind its TLS port, found within a limited time. It may throw a <see cref="LinkFault"/>.</summary>
    bool BrokerAnswers();

    /// <summary>Asks the plant's time server once, if there is one, and sets the wall clock. It may throw.</summary>
    void AskForTime();

    /// <summary>A client that has never connected.</summary>
    IMqttSession NewSession();

    /// <param name="work">What the new thread does.</param>
    /// <param name="givesWay">True for long work, which gets only a small share while the loop is busy.</param>
    void RunInBackground(ThreadStart work, bool givesWay = false);

    void Restart();
}
