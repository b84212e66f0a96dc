using System;

namespace Basepoint.Firmware;

/// <summary>Where a connection failed.</summary>
internal enum LinkStage
{
    LookUp,
    Socket,
    SilentPort,
    Tls,
    Greeting,
    Queue,
}

/// <summary>A failure of the network libraries, in words. Their own exceptions have only a type and a number.</summary>
/// <param name="stage">Where it happened.</param>
/// <param name="code">A socket's error, or that of mbedTLS; 0 for none.</param>
internal sealed class LinkFault(LinkStage stage, int code) : Exception(Describe(stage, code))
{
    // Winsock's numbers, which nanoFramework uses.
    private const int NetworkDown = 10050;
    private const int NetworkUnreachable = 10051;
    private const int Aborted = 10053;
    private const int NoBuffers = 10055;
    private const int TimedOut = 10060;
    private const int HostUnreachable = 10065;

    // mbedTLS reports a refused certificate as flags, and any other failure as a negative number.
    private const int Expired = 0x01;
    private const int OtherName = 0x04;
    private const int NotTrusted = 0x08;
    private const int NotYetValid = 0x200;
    private const int FatalAlert = -0x7780;
    private const int NoTlsMemory = -0x7F00;

    private static string Describe(LinkStage stage, int code) => stage switch
    {
        LinkStage.LookUp => "the name has no address; check broker.host and the network's DNS server",
        LinkStage.Socket => SocketCause(code) + " (socket error " + code.ToString() + ")",
        LinkStage.SilentPort => "the port is open, but the broker behind it is silent, so TLS was not begun",
        LinkStage.Tls => TlsCause(code) + " (TLS error " + code.ToString() + ")",
        LinkStage.Greeting => "the broker gave no MQTT answer; check broker.port and broker.tls",
        _ => "the MQTT client's queue is full, because the network takes no more",
    };

    // lwIP often loses the number of a refused connection, so that is the cause unless another is known.
    private static string SocketCause(int code) => code switch
    {
        NetworkDown or NetworkUnreachable or Aborted or TimedOut or HostUnreachable => "the host does not answer; check broker.host",
        NoBuffers => "the board is out of memory for sockets",
        _ => "the port is closed; check broker.port, and that the broker runs",
    };

    private static string TlsCause(int code) => code switch
    {
        NoTlsMemory => "the board is out of memory for TLS",
        FatalAlert => "the broker refused the handshake; check broker.cert and broker.key, and that it allows TLS 1.2",
        <= 0 => "the TLS handshake failed; check that broker.port speaks TLS 1.2",
        _ => "the broker's certificate is refused: " + CertificateCause(code),
    };

    private static string CertificateCause(int flags) =>
        (flags & NotTrusted) != 0 ? "it is not signed by broker.ca"
        : (flags & OtherName) != 0 ? "it does not name broker.host"
        : (flags & (Expired | NotYetValid)) != 0 ? "it has expired, or the board's clock is wrong"
        : "it is revoked, or its key is not accepted";
}
