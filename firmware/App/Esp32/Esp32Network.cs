using System;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Threading;
using Basepoint.Runtime;
using nanoFramework.Networking;

namespace Basepoint.Firmware;

/// <summary>Wi-Fi, Ethernet and the plant's time server. Every wait has a limit.</summary>
internal static class Esp32Network
{
    private const int JoinTimeoutMs = 30 * 1000;
    private const int TimeAnswerTimeoutUs = 3 * 1000 * 1000;

    public static bool HasAddress(PlantConfig config)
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

    /// <returns>Null on success, or why it failed.</returns>
    public static string? Join(PlantConfig config)
    {
        using var timeout = new CancellationTokenSource(JoinTimeoutMs);
        if (config.UsesEthernet)
        {
            return NetworkHelper.SetupAndConnectNetwork(timeout.Token) ? null : "Ethernet gave no address; check the cable and DHCP";
        }

        if (config.WifiSsid == null)
        {
            return WifiNetworkHelper.Reconnect(token: timeout.Token) ? null : "nf.config has no wifi.ssid, and the board's own Wi-Fi settings gave no address";
        }

        return WifiNetworkHelper.ConnectDhcp(config.WifiSsid, config.WifiPassword ?? "", token: timeout.Token)
            ? null
            : "Wi-Fi " + config.WifiSsid + " gave no address; check wifi.ssid and wifi.password";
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
}
