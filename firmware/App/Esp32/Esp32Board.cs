using System;
using System.IO;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Threading;
using Basepoint.Runtime;
using nanoFramework.Runtime.Native;

namespace Basepoint.Firmware;

/// <summary>Makes a client for the broker. The certificates are null where nf.config names none.</summary>
internal delegate IMqttSession SessionMaker(BrokerConfig broker, X509Certificate? authority, X509Certificate? identity);

/// <summary>The ESP32, through nanoFramework's libraries.</summary>
internal sealed class Esp32Board(SessionMaker makeSession) : IBoard
{
    private const string Drive = @"I:\";
    private const int FirstPlausibleYear = 2025;

    private PlantConfig config = null!;
    private Esp32Network network = null!;
    private X509Certificate? authority;
    private X509Certificate? identity;

    public long MonotonicMs => Environment.TickCount64;

    public long UnixTimeMs
    {
        get
        {
            DateTime now = DateTime.UtcNow;
            return now.Year < FirstPlausibleYear ? 0 : (now.Ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerMillisecond;
        }
    }

    // It compacts too. Otherwise only a failed array does that, and a failed object is out of memory.
    public long FreeHeapBytes => nanoFramework.Runtime.Native.GC.Run(true);

    // Without a seed, Random reads the chip's hardware generator.
    public int Entropy => new Random().Next();

    public bool IsOnline => network.HasAddress;

    public void Log(string line) => Console.WriteLine(line);

    public byte[]? ReadFile(string path) => File.Exists(FullPath(path)) ? File.ReadAllBytes(FullPath(path)) : null;

    public void WriteFile(string path, byte[] content)
    {
        using (var file = new FileStream(FullPath(path), FileMode.Create, FileAccess.Write))
        {
            file.Write(content, 0, content.Length);
        }

        // A full partition may show only as the file is closed, which reports nothing.
        using var written = new FileStream(FullPath(path), FileMode.Open, FileAccess.Read);
        if (written.Length != content.Length)
        {
            throw new InvalidOperationException("the flash is full");
        }
    }

    public void Configure(PlantConfig config)
    {
        this.config = config;
        network = new Esp32Network(config);
        BrokerConfig broker = config.Broker;
        authority = broker.CaPath == null ? null : Certificate("broker.ca", broker.CaPath, null);
        identity = broker.CertPath == null ? null : Certificate("broker.cert", broker.CertPath, broker.KeyPath ?? broker.CertPath);
    }

    public JoinResult JoinNetwork() => network.Join();

    public bool BrokerAnswers() => Esp32Network.Answers(config.Broker);

    public void AskForTime()
    {
        // The firmware asks public servers by itself.
        if (config.NtpHost != null)
        {
            Rtc.SetSystemTime(Esp32Network.TimeFrom(config.NtpHost, Entropy));
        }
    }

    public IMqttSession NewSession() => makeSession(config.Broker, authority, identity);

    public void RunInBackground(ThreadStart work, bool givesWay) => new Thread(work) { Priority = givesWay ? ThreadPriority.Lowest : ThreadPriority.Normal }.Start();

    public void Restart()
    {
        // The call returns, and the interpreter goes on for a while.
        Power.RebootDevice();
        Thread.Sleep(Timeout.Infinite);
    }

    private static string FullPath(string path)
    {
        char[] letters = (path.StartsWith("./") ? path.Substring(2) : path).ToCharArray();
        for (int index = 0; index < letters.Length; index++)
        {
            letters[index] = letters[index] == '/' ? '\\' : letters[index];
        }

        return path.StartsWith(Drive) ? new string(letters) : Drive + new string(letters);
    }

    // The constructors that take text add the terminator that the native PEM reader needs.
    private X509Certificate Certificate(string key, string path, string? keyPath)
    {
        string certificate = ReadText(key, path);
        string? privateKey = keyPath == null ? null : ReadText("broker.key", keyPath);
        try
        {
            return privateKey == null ? new X509Certificate(certificate) : new X509Certificate2(certificate, privateKey, null);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new InvalidOperationException("nf.config: " + key + ": " + path + (keyPath == null ? " is not a PEM certificate" : " and " + keyPath + " are not a PEM certificate and its unencrypted key"));
        }
    }

    private string ReadText(string key, string path)
    {
        byte[] bytes = ReadFile(path) ?? throw new InvalidOperationException("nf.config: " + key + ": " + path + " is not in flash");
        return Encoding.UTF8.GetString(bytes, 0, bytes.Length);
    }
}
