using System;
using System.Collections;
using System.Threading;
using Basepoint.Firmware;
using Basepoint.Formats;
using Basepoint.Runtime;

namespace Basepoint.DeviceTests;

/// <summary>A board whose time, flash and network a test controls. Its flash outlasts a restart.</summary>
internal sealed class FakeBoard : IBoard
{
    public const string Config = "plant = p\nfleet = fleet.json\n";

    private readonly ArrayList paths = new();
    private readonly ArrayList contents = new();
    private readonly ArrayList background = new();
    private PlantConfig? config;

    public FakeBoard(string config, string fleet)
    {
        WriteFile("nf.config", Utf8.Encode(config));
        WriteFile("fleet.json", Utf8.Encode(fleet));
        Writes = 0;
    }

    public long MonotonicMs { get; set; }

    public long UnixTimeMs { get; set; }

    public long FreeHeapBytes { get; set; } = 60_000;

    public int Entropy => 1;

    public bool IsOnline { get; set; } = true;

    /// <summary>What the access point and the broker ask for, of a board that is set up with one.</summary>
    public string Password { get; set; } = "right";

    public bool IsBrokerSilent { get; set; }

    public int Joins { get; private set; }

    /// <summary>The first kilobyte or so of the log.</summary>
    public string Lines { get; set; } = "";

    public bool IsFlashFull { get; set; }

    public int Writes { get; private set; }

    public int Restarts { get; private set; }

    public string LastLine { get; private set; } = "";

    /// <summary>The client made last.</summary>
    public FakeSession? Session { get; private set; }

    /// <summary>Thrown when the controller next reads the wall clock.</summary>
    public Exception? Trouble { get; set; }

    long IClock.UnixTimeMs => Trouble == null ? UnixTimeMs : throw Trouble;

    public void Log(string line)
    {
        LastLine = line;
        Lines += Lines.Length < 1000 ? line + "\n" : "";
    }

    public byte[]? ReadFile(string path) => paths.Contains(path) ? (byte[])contents[paths.IndexOf(path)]! : null;

    public void WriteFile(string path, byte[] content)
    {
        Writes += IsFlashFull ? throw new InvalidOperationException("the flash is full") : 1;
        if (!paths.Contains(path))
        {
            paths.Add(path);
            contents.Add(content);
        }

        contents[paths.IndexOf(path)] = content;
    }

    public void Configure(PlantConfig config) => this.config = config;

    public JoinResult JoinNetwork()
    {
        Joins++;
        return !IsRight(config!.WifiPassword) ? JoinResult.Refused : IsOnline ? JoinResult.Joined : JoinResult.NoAddress;
    }

    public bool BrokerAnswers() => !IsBrokerSilent;

    public void AskForTime()
    {
    }

    public IMqttSession NewSession() => Session = new FakeSession { ReturnCode = IsRight(config?.Broker.Password) ? 0 : 5 };

    public void RunInBackground(ThreadStart work, bool givesWay) => background.Add(work);

    public void Restart() => Restarts++;

    /// <summary>Lets the background threads run to their end.</summary>
    public void RunBackground()
    {
        foreach (ThreadStart work in background)
        {
            work();
        }

        background.Clear();
    }

    public Application Boot()
    {
        var application = new Application(this);
        application.Start();
        return application;
    }

    /// <summary>Steps the application and its watchdog once a second, until the time is up or it restarts the board.</summary>
    public void Run(Application application, int seconds)
    {
        for (int second = 0, restarts = Restarts; second < seconds && Restarts == restarts; second++)
        {
            application.Step();
            RunBackground();
            MonotonicMs += 1000;
            application.Watch();
        }
    }

    private bool IsRight(string? password) => password == null || password == Password;
}
