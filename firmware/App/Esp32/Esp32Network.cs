using System;
using System.Device.Wifi;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Threading;
using Basepoint.Runtime;

namespace Basepoint.Firmware;

/// <summary>Wi-Fi, Ethernet, and the sockets that are not MQTT's. Every wait has a limit.</summary>
internal sealed class Esp32Network(PlantConfig config)
{
    private const int AddressLooks = 40;
    private const int AddressLookGapMs = 250;
    private const int TimeAnswerTimeoutUs = 3 * 1000 * 1000;
    private const int ProbeTimeoutUs = 10 * 1000 * 1000;

    /// <summary>The library never frees an adapter, and WifiNetworkHelper makes one, and writes to flash, for each try.</summary>
    private WifiAdapter? adapter;

    public bool HasAddress
    {
        get
        {
            NetworkInterfaceType wanted = config.UsesEthernet ? NetworkInterfaceType.Ethernet : NetworkInterfaceType.Wireless80211;
            foreach (NetworkInterface candidate in NetworkInterface.GetAllNetworkInterfaces())
            {
                if (candidate.NetworkInterfaceType == wanted && candidate.IPv4Address != "0.0.0.0")
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>The cause, out of the libraries' nested exceptions.</summary>
    public static Exception Explain(Exception error, LinkStage stage) => error switch
    {
        OutOfMemoryException => error,
        CryptographicException refusal => new LinkFault(LinkStage.Tls, refusal.ErrorCode),
        SocketException failure => new LinkFault(stage, failure.ErrorCode),
        { InnerException: not null } => Explain(error.InnerException, stage),
        _ => stage == LinkStage.Socket ? error : new LinkFault(stage, 0),
    };

    /// <summary>Whether the broker hangs up on TLS's goodbye, as any live server does.</summary>
    public static bool Answers(BrokerConfig broker)
    {
        LinkStage stage = LinkStage.LookUp;
        try
        {
            IPAddress server = Dns.GetHostEntry(broker.Host).AddressList[0];
            stage = LinkStage.Socket;
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            socket.Connect(new IPEndPoint(server, broker.Port));

            // An alert record of TLS 1.2: close_notify.
            socket.Send(new byte[] { 21, 3, 3, 0, 2, 1, 0 });
            stage = LinkStage.Tls;
            return socket.Poll(ProbeTimeoutUs, SelectMode.SelectRead);
        }
        catch (SocketException failure)
        {
            // A reset is an answer too.
            return stage == LinkStage.Tls ? true : throw new LinkFault(stage, failure.ErrorCode);
        }
    }

    public static DateTime TimeFrom(string host, int nonce)
    {
        IPAddress server = Dns.GetHostEntry(host).AddressList[0];
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
        socket.Connect(new IPEndPoint(server, SntpPacket.Port));
        socket.Send(SntpPacket.Request(nonce));
        byte[] answer = new byte[SntpPacket.Bytes];
        int length = socket.Poll(TimeAnswerTimeoutUs, SelectMode.SelectRead) ? socket.Receive(answer) : 0;
        long seconds = SntpPacket.UnixSeconds(answer, length, nonce);
        return seconds > 0 ? DateTime.FromUnixTimeSeconds(seconds) : throw new InvalidOperationException(host + " gave no valid answer");
    }

    /// <summary>Without wifi.ssid, the board joins by the settings that it has stored itself.</summary>
    public JoinResult Join()
    {
        if (!config.UsesEthernet && config.WifiSsid != null)
        {
            adapter ??= WifiAdapter.FindAllAdapters()[0];
            WifiConnectionStatus status = adapter.Connect(config.WifiSsid, WifiReconnectionKind.Automatic, config.WifiPassword ?? "").ConnectionStatus;
            if (status != WifiConnectionStatus.Success)
            {
                return status == WifiConnectionStatus.InvalidCredential ? JoinResult.Refused
                    : status == WifiConnectionStatus.NetworkNotAvailable ? JoinResult.NotInRange
                    : JoinResult.Failed;
            }
        }

        for (int look = 0; look < AddressLooks && !HasAddress; look++)
        {
            Thread.Sleep(AddressLookGapMs);
        }

        return HasAddress ? JoinResult.Joined : JoinResult.NoAddress;
    }
}
