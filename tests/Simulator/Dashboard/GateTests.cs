using System.Net;
using Basepoint.Plant.Hosting;
using Basepoint.Scada.Dashboard;
using Basepoint.Scada.Dashboard.Web;
using Microsoft.AspNetCore.Http;

namespace Basepoint.Tests.Dashboard;

/// <summary>The requests are made in memory, so they can come from any address.</summary>
public sealed class GateTests
{
    private const string Token = "0123456789abcdef";

    private static readonly DashboardOptions Options = new(BrokerAccess.Plain("127.0.0.1", 1), "basepoint", "test") { HostNames = ["scada.example"] };

    [Theory]
    [InlineData("127.0.0.1:8080", "", true)]
    [InlineData("localhost:8080", "http://localhost:8080", true)]
    [InlineData("[::1]:8080", "http://[::1]:8080", true)]
    [InlineData("192.0.2.7:8080", "http://192.0.2.7:8080", true)]
    [InlineData("SCADA.example", "https://scada.example", true)]
    [InlineData("other.example:8080", "http://other.example:8080", false)]
    [InlineData("localhost.other.example", "", false)]
    [InlineData("127.0.0.1:8080", "http://other.example", false)]
    [InlineData("127.0.0.1:8080", "http://127.0.0.1:8081", false)]
    [InlineData("127.0.0.1:8080", "null", false)]
    [InlineData("", "", false)]
    public void Refusal_HostAndOrigin_AdmitsOnlyItsOwn(string host, string origin, bool isAdmitted) =>
        Assert.Equal(isAdmitted, new Gate(Options).Refusal(Request("127.0.0.1", host, "Origin", origin).Request) is null);

    [Theory]
    [InlineData("127.0.0.1", "localhost", null, "", true)]
    [InlineData("::ffff:127.0.0.1", "127.0.0.1", Token, "", true)]
    [InlineData("::1", "[::1]", null, "", true)]
    [InlineData("192.0.2.9", "localhost", null, "", false)]
    [InlineData("192.0.2.9", "192.0.2.7", null, "Bearer ", false)]
    [InlineData("192.0.2.9", "192.0.2.7", Token, "", false)]
    [InlineData("192.0.2.9", "192.0.2.7", Token, "Bearer 0123456789abcdeF", false)]
    [InlineData("192.0.2.9", "192.0.2.7", Token, "Bearer " + Token, true)]
    [InlineData("127.0.0.1", "scada.example", Token, "", false)]
    public void CommandRefusal_AnotherAddress_NeedsTheToken(string peer, string host, string? token, string authorization, bool isAllowed)
    {
        DefaultHttpContext request = Request(peer, host, "Authorization", authorization);

        Assert.Equal(isAllowed, new Gate(Options with { AllowsCommands = true, Token = token }).CommandRefusal(request) is null);
        Assert.Contains("read-only", new Gate(Options with { Token = token }).CommandRefusal(request), StringComparison.Ordinal);
    }

    [Fact]
    public void AccessOf_ThroughAProxyOnThisMachine_IsNotLocal() =>
        Assert.Equal(Access.LocalOnly, new Gate(Options with { AllowsCommands = true }).AccessOf(Request("127.0.0.1", "localhost", "X-Forwarded-For", "192.0.2.9")));

    private static DefaultHttpContext Request(string peer, string host, string header, string value) =>
        new() { Connection = { RemoteIpAddress = IPAddress.Parse(peer) }, Request = { Headers = { ["Host"] = host, [header] = value } } };
}
