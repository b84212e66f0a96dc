using System.Net;
using System.Net.Sockets;

namespace Basepoint.Tests.Support;

/// <summary>A real Mosquitto on a free loopback port, with a scratch folder of its own.</summary>
internal sealed class Mosquitto : IDisposable
{
    // Below the range that systems give to outgoing connections, so that none takes the port while the broker is killed.
    private const int FirstPort = 20_000;
    private const int LastPort = 32_000;

    private readonly string program;
    private readonly string settings;
    private ChildProcess? process;

    /// <param name="program">The path of <c>mosquitto</c>.</param>
    /// <param name="configure">Writes any files into the folder that it is given, and returns the listener's settings.</param>
    public Mosquitto(string program, Func<string, string>? configure = null)
    {
        this.program = program;
        settings = configure?.Invoke(Folder) ?? "allow_anonymous true";
        for (int attempt = 0; attempt < 5; attempt++)
        {
            Port = FreePort();
            if (TryStart())
            {
                return;
            }
        }

        throw new InvalidOperationException($"Mosquitto did not start:\n{Log}");
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("basepoint-").FullName;

    public int Port { get; }

    public string Log => process?.Output ?? "";

    /// <summary>Stops answering, with every connection left open.</summary>
    public void Freeze() => process?.Signal("STOP");

    public void Kill() => process?.Kill();

    /// <summary>Starts again on the same port, with nothing retained.</summary>
    public void Restart()
    {
        if (!TryStart())
        {
            throw new InvalidOperationException($"Mosquitto did not start again:\n{Log}");
        }
    }

    public void Dispose()
    {
        process?.Dispose();
        Directory.Delete(Folder, recursive: true);
    }

    private static int FreePort()
    {
        while (true)
        {
            int port = Random.Shared.Next(FirstPort, LastPort);
            using var listener = new TcpListener(IPAddress.Loopback, port);
            try
            {
                listener.Start();
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // Another test has it.
            }
        }
    }

    private bool TryStart()
    {
        // Started by root, Mosquitto would become a user who cannot read the folder.
        string file = Path.Combine(Folder, "mosquitto.conf");
        File.WriteAllText(file, $"user {Environment.UserName}\nlog_dest stderr\nset_tcp_nodelay true\nlistener {Port} 127.0.0.1\n{settings}\n");
        process?.Dispose();
        process = new ChildProcess(program, "-c", file);
        return process.Prints(" running");
    }
}
