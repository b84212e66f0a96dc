using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;

namespace Basepoint.Plant.Hosting;

/// <summary>Why a connection failed, in words that name the key to look at. None of them quotes a password.</summary>
internal static class LinkFailure
{
    public const string Lost = "the connection was closed by the broker or the network";

    public static string Refusal(MqttClientConnectResultCode code, BrokerAccess broker) => code switch
    {
        MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized => broker.HasUser
            ? "the broker refused the user name or password; check broker.user and broker.password"
            : "the broker does not admit anonymous clients; set broker.user and broker.password",
        MqttClientConnectResultCode.ClientIdentifierNotValid => "the broker refused the client id; check broker.clientId",
        MqttClientConnectResultCode.UnsupportedProtocolVersion => "the broker does not speak MQTT 3.1.1",
        _ => "the broker is not accepting clients",
    };

    public static string WhileOpening(Exception error, BrokerAccess broker)
    {
        for (Exception? cause = error; cause is not null; cause = cause.InnerException)
        {
            switch (cause)
            {
                case SocketException { SocketErrorCode: SocketError.ConnectionRefused }:
                    return "nothing listens there; check that the broker runs, and broker.host and broker.port";
                case SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.NoData or SocketError.TryAgain }:
                    return "the host name was not found; check broker.host";
                case SocketException { SocketErrorCode: SocketError.TimedOut or SocketError.HostUnreachable or SocketError.NetworkUnreachable }:
                    return "the host cannot be reached";
                case AuthenticationException:
                    return $"the TLS handshake failed ({cause.GetBaseException().Message}); {TlsHint(broker)}";
            }
        }

        return "the broker closed the connection without an answer; " + (broker.UsesTls ? TlsHint(broker) : "if that port expects TLS, set broker.tls = true");
    }

    /// <returns>Null for a certificate that passed every check.</returns>
    public static string? Certificate(SslPolicyErrors errors, X509Chain? chain, string host)
    {
        if (errors == SslPolicyErrors.None)
        {
            return null;
        }

        if (errors == SslPolicyErrors.RemoteCertificateNameMismatch)
        {
            return $"the broker's certificate is not made out to {host}; broker.host must be a name in it";
        }

        return chain?.ChainStatus.Any(status => status.Status == X509ChainStatusFlags.NotTimeValid) == true
            ? "the broker's certificate has expired or is not valid yet; check it, and this machine's clock"
            : "the broker's certificate is not trusted; set broker.ca to the certificate of the authority that signed it";
    }

    private static string TlsHint(BrokerAccess broker) =>
        "check that the port speaks TLS, and " + (broker.HasClientCertificate ? "that the broker trusts broker.cert" : "whether it asks for broker.cert and broker.key");
}
