using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Basepoint.Runtime;
using MQTTnet;
using MQTTnet.Formatter;

namespace Basepoint.Plant.Hosting;

/// <summary>Where the broker is and how to be let in, with the certificates already loaded.</summary>
internal sealed class BrokerAccess
{
    private const int SocketBufferBytes = 64 * 1024;

    private readonly BrokerConfig config;
    private readonly string configPath;
    private readonly X509Certificate2Collection? authorities;
    private readonly X509Certificate2Collection? identity;

    /// <param name="config">The broker keys of nf.config.</param>
    /// <param name="configPath">That file, against which the paths in it are resolved.</param>
    /// <exception cref="InvalidDataException">A certificate or key cannot be read.</exception>
    public BrokerAccess(BrokerConfig config, string configPath)
    {
        this.config = config;
        this.configPath = configPath;
        authorities = config.CaPath is null ? null : Load("broker.ca", config.CaPath, "a certificate in PEM or DER form", ReadCertificates);
        if (config.CertPath is not null)
        {
            identity = Load("broker.cert", config.CertPath, "a certificate in PEM or DER form", ReadCertificates);
            identity[0] = Load("broker.key", config.KeyPath ?? config.CertPath, "the unencrypted PEM key of broker.cert", path => WithKey(identity[0], path));
        }
    }

    public bool UsesTls => config.UsesTls;

    public bool HasUser => config.User is not null;

    public bool HasClientCertificate => identity is not null;

    /// <summary>A broker without TLS or passwords.</summary>
    public static BrokerAccess Plain(string host, int port) => new(new BrokerConfig { Host = host, Port = port }, configPath: "");

    /// <summary>Options for an MQTT 3.1.1 client with a clean session.</summary>
    /// <param name="certificateRefused">Is told why the broker's certificate was refused: the exception that follows does not say.</param>
    public MqttClientOptionsBuilder Options(Action<string> certificateRefused)
    {
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(config.Host, config.Port)
            .WithTcpServer(tcp => tcp.BufferSize = SocketBufferBytes)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithoutPacketFragmentation()
            .WithCleanSession();
        if (config.User is not null)
        {
            options.WithCredentials(config.User, config.Password);
        }

        return config.UsesTls ? options.WithTlsOptions(Tls(certificateRefused)) : options;
    }

    private static X509Certificate2Collection ReadCertificates(string path)
    {
        var certificates = new X509Certificate2Collection();
        certificates.ImportFromPemFile(path);
        return certificates.Count > 0 ? certificates : [X509CertificateLoader.LoadCertificateFromFile(path)];
    }

    private static X509Certificate2 WithKey(X509Certificate2 certificate, string keyPath)
    {
        // Windows cannot use a key that was read from PEM for TLS until it has been through PKCS #12.
        using var fromPem = X509Certificate2.CreateFromPem(certificate.ExportCertificatePem(), File.ReadAllText(keyPath));
        return X509CertificateLoader.LoadPkcs12(fromPem.Export(X509ContentType.Pkcs12), password: null);
    }

    private MqttClientTlsOptions Tls(Action<string> certificateRefused) => new()
    {
        UseTls = true,
        TargetHost = config.Host,
        TrustChain = authorities,
        ClientCertificatesProvider = identity is null ? null : new DefaultMqttCertificatesProvider(identity),

        // A plant's network reaches no revocation list, and its own authority publishes none.
        RevocationMode = X509RevocationMode.NoCheck,
        IgnoreCertificateRevocationErrors = true,
        CertificateValidationHandler = offer =>
        {
            string? fault = LinkFailure.Certificate(offer.SslPolicyErrors, offer.Chain, config.Host);
            if (fault is not null)
            {
                certificateRefused(fault);
            }

            return fault is null;
        },
    };

    private T Load<T>(string key, string relativePath, string expected, Func<string, T> read)
    {
        string path = ConfigFolder.Resolve(configPath, relativePath);
        try
        {
            return File.Exists(path) ? read(path) : throw new InvalidDataException($"{configPath}: {key}: there is no file {path}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidDataException($"{configPath}: {key}: {error.Message}");
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InvalidDataException($"{configPath}: {key}: {path} is not {expected}");
        }
    }
}
