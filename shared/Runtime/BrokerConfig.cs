namespace Basepoint.Runtime;

/// <summary>The broker keys of nf.config. Paths are as written: the host resolves them against the file's folder.</summary>
internal sealed class BrokerConfig
{
    public string Host { get; set; } = "127.0.0.1";

    /// <summary>1883, or 8883 with TLS, unless the file says otherwise.</summary>
    public int Port { get; set; } = 1883;

    public bool UsesTls { get; set; }

    public string? CaPath { get; set; }

    public string? CertPath { get; set; }

    public string? KeyPath { get; set; }

    public string? User { get; set; }

    public string? Password { get; set; }

    /// <summary>Null to let the controller make a unique one.</summary>
    public string? ClientId { get; set; }
}
