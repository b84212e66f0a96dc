using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Basepoint.Plant.Modbus.Simulated;

/// <summary>Answers a request, from its function code on.</summary>
internal delegate byte[] RequestHandler(int unitId, ReadOnlySpan<byte> request);

/// <summary>Modbus TCP on loopback, with a thread for each client.</summary>
internal sealed class ModbusServer : IDisposable
{
    /// <summary>The standard's 502 is open only to an administrator.</summary>
    public const int UsualPort = 5020;

    private const int HeaderBytes = 7;
    private const int MostClients = 32;

    private readonly TcpListener listener;
    private readonly RequestHandler answer;
    private readonly ConcurrentDictionary<Socket, bool> clients = new();

    /// <param name="port">0 for any; null for the usual one if that is free.</param>
    /// <param name="answer">It is called on the clients' threads.</param>
    /// <exception cref="IOException">The port is taken.</exception>
    public ModbusServer(int? port, RequestHandler answer)
    {
        this.answer = answer;
        listener = TryListen(port ?? UsualPort) ?? (port is null ? TryListen(0) : null)
            ?? throw new IOException($"port {port} is in use or not allowed; give another with --modbus-port");
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        new Thread(Accept) { IsBackground = true }.Start();
    }

    public int Port { get; }

    public void Dispose()
    {
        listener.Dispose();
        foreach (Socket client in clients.Keys)
        {
            client.Dispose();
        }
    }

    private static TcpListener? TryListen(int port)
    {
        var listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
            return listener;
        }
        catch (SocketException)
        {
            listener.Dispose();
            return null;
        }
    }

    private void Accept()
    {
        try
        {
            while (true)
            {
                Socket client = listener.AcceptSocket();
                clients[client] = true;
                new Thread(() => Serve(client)) { IsBackground = true }.Start();
            }
        }
        catch (Exception failure) when (failure is SocketException or InvalidOperationException)
        {
            // The simulation has ended.
        }
    }

    private void Serve(Socket client)
    {
        try
        {
            client.NoDelay = true;
            using var stream = new NetworkStream(client);
            using var input = new BufferedStream(stream);
            byte[] frame = new byte[HeaderBytes + 253];
            for (bool isWelcome = clients.Count <= MostClients; isWelcome;)
            {
                input.ReadExactly(frame, 0, HeaderBytes);
                int length = BinaryPrimitives.ReadInt32BigEndian(frame.AsSpan(2)) - 1;
                if (length is < 1 or > 253)
                {
                    break;
                }

                input.ReadExactly(frame, HeaderBytes, length);
                byte[] reply = answer(frame[6], frame.AsSpan(HeaderBytes, length));
                stream.Write([.. frame[..5], (byte)(reply.Length + 1), frame[6], .. reply]);
            }
        }
        catch (Exception failure) when (failure is IOException or SocketException or ObjectDisposedException)
        {
            // The client has gone.
        }
        finally
        {
            clients.TryRemove(client, out _);
            client.Dispose();
        }
    }
}
