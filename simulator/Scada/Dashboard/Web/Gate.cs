using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Basepoint.Scada.Dashboard.Web;

/// <summary>Decides who may look, and who may command.</summary>
internal sealed class Gate(DashboardOptions options)
{
    private static readonly string[] ProxyHeaders = ["Forwarded", "X-Forwarded-For", "X-Real-IP"];

    /// <returns>Why the request is turned away, or null.</returns>
    public string? Refusal(HttpRequest request)
    {
        // Another site can point a name of its own at this machine, but an address means what it says.
        string host = request.Host.Host;
        if (!IsLoopback(host) && !IPAddress.TryParse(host, out _) && !options.HostNames.Contains(host, StringComparer.OrdinalIgnoreCase))
        {
            return "the dashboard is not served under this name; use its address, or start it with --host-name";
        }

        string origin = request.Headers.Origin.ToString();
        return origin.Length == 0 || IsOrigin(origin, "http", request) || IsOrigin(origin, "https", request) ? null : "the request came from another site's page";
    }

    public Access AccessOf(HttpContext context) =>
        !options.AllowsCommands ? Access.ReadOnly
        : IsLocal(context) ? Access.Open
        : options.Token is null ? Access.LocalOnly
        : Access.Token;

    /// <returns>Why the request may not command, or null.</returns>
    public string? CommandRefusal(HttpContext context) => AccessOf(context) switch
    {
        Access.Open => null,
        Access.Token => CarriesToken(context.Request) ? null : "the token is missing or wrong",
        Access.LocalOnly => "commands from another machine need a token; start the dashboard with --token-file",
        _ => "the dashboard is read-only; start it with --allow-commands",
    };

    private static bool IsOrigin(string origin, string scheme, HttpRequest request) => origin.Equals($"{scheme}://{request.Host.Value}", StringComparison.OrdinalIgnoreCase);

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    /// <summary>A proxy on this machine connects from loopback too, but speaks for someone else.</summary>
    private static bool IsLocal(HttpContext context) =>
        context.Connection.RemoteIpAddress is { } peer && IPAddress.IsLoopback(peer) && IsLoopback(context.Request.Host.Host) && !ProxyHeaders.Any(context.Request.Headers.ContainsKey);

    private static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private bool CarriesToken(HttpRequest request) => CryptographicOperations.FixedTimeEquals(Digest(request.Headers.Authorization.ToString()), Digest($"Bearer {options.Token}"));
}

/// <summary>What one viewer needs in order to command.</summary>
internal enum Access
{
    ReadOnly,

    /// <summary>Commands are taken, but not from where this viewer is.</summary>
    LocalOnly,
    Token,
    Open,
}
