using System;
using System.Net;
using System.Net.Sockets;
using Basepoint.Modbus.Wire;
using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>A TCP connection. The library connects only by waiting, so a thread does that, and then ends.</summary>
internal sealed class BoardSocket : IByteStream, IDisposable
{
    private Socket? socket;

    public BoardSocket(Endpoint endpoint, IBoard board)
    {
        State = LinkState.Opening;
        if (endpoint.Serial == null)
        {
            board.RunInBackground(() => Connect(endpoint));
        }
        else
        {
            Fail("this image has no serial ports; build it with -p:Serial=true");
        }
    }

    public LinkState State { get; private set; }

    public string? Failure { get; private set; }

    public int Read(byte[] buffer, int start, int count)
    {
        try
        {
            // A socket that is ready and gives nothing has closed.
            return !socket!.Poll(0, SelectMode.SelectRead) ? 0 : socket.Receive(buffer, start, count, SocketFlags.None) is int received and > 0 ? received : -1;
        }
        catch (SocketException)
        {
            return -1;
        }
    }

    /// <summary>It cannot wait for room, since a line that gets no answers is closed after a few short frames.</summary>
    public bool Write(byte[] frame, int start, int length)
    {
        try
        {
            return socket!.Send(frame, start, length, SocketFlags.None) == length;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    public void Close() => Dispose();

    public void Dispose()
    {
        State = LinkState.Closed;
        try
        {
            socket?.Close();
        }
        catch (SocketException)
        {
            // It is given up either way.
        }
    }

    private void Connect(Endpoint endpoint)
    {
        try
        {
            var peer = new IPEndPoint(Dns.GetHostEntry(endpoint.Place).AddressList[0], endpoint.Port);
            socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            DiscardOnClosing(socket);
            socket.Connect(peer);
            if (State == LinkState.Opening)
            {
                State = LinkState.Open;
                return;
            }

            Close();
        }
        catch (Exception error)
        {
            Fail(socket == null ? "the host's name is not known, or no socket is free" : "the connection failed" + (error is SocketException failure ? " with error " + failure.ErrorCode : ""));
        }
    }

    /// <summary>So that an old setpoint cannot arrive later. Not every build of the network stack has the option.</summary>
    private static void DiscardOnClosing(Socket socket)
    {
        try
        {
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.Linger, 0);
        }
        catch (SocketException)
        {
            // The device's own watchdog then ends such a setpoint.
        }
    }

    private void Fail(string cause)
    {
        Failure = cause;
        Close();
    }
}
