using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Basepoint.Tests.Cli;
using Basepoint.Tests.Plant;

namespace Basepoint.Tests.Modbus;

/// <summary>The plant of peer.py with its nf.config, whose broker is a port that refuses.</summary>
internal sealed class PeerPlant : IDisposable
{
    public const string Map = """
        { "format": 1, "name": "set",
          "read": { "kw": { "table": "input", "address": 0, "type": "u32" } },
          "write": { "kw": { "table": "holding", "address": 20, "type": "s32", "wordOrder": "low-first" }, "heartbeat": { "table": "holding", "address": 30, "type": "u16" } } }
        """;

    /// <summary>Debian's packages are for Debian's own Python, which need not be first on the path.</summary>
    private const string Python = "/usr/bin/python3";

    private readonly Socket refusing = new(SocketType.Stream, ProtocolType.Tcp);
    private readonly ChildProcess? cable;
    private readonly string address;

    public PeerPlant(string scheme)
    {
        Outside.Require(Directory.Exists("/usr/lib/python3/dist-packages/pymodbus"), "python3-pymodbus is not installed");
        refusing.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        string near = Path.Combine(Folder.Root, "near"), far = Path.Combine(Folder.Root, "far");
        cable = scheme == "rtu" ? new ChildProcess(Outside.Program("socat"), "-d", "-d", $"pty,raw,echo=0,link={near}", $"pty,raw,echo=0,link={far}") : null;
        Assert.True(cable?.Prints("starting data transfer") != false, cable?.Output);
        Peer = new ChildProcess(Python, Path.Combine(Checkout.Root, "tests", "Simulator", "Modbus", "peer.py"), scheme, far);
        Assert.True(Peer.Prints("listening on"), Peer.Output);
        address = scheme == "rtu" ? $"rtu://{near}/ID?baud=19200&parity=even&timeoutMs=20000" : $"{scheme}://127.0.0.1:{Regex.Match(Peer.Output, @"listening on (\d+)").Groups[1]}/ID?timeoutMs=20000";
        Folder.Write("fleet.json", TwoUnits.Json());
        Folder.Write("set.json", Map);
    }

    public ScratchFolder Folder { get; } = new();

    public ChildProcess Peer { get; }

    public int RefusingPort => ((IPEndPoint)refusing.LocalEndPoint!).Port;

    public string Keys(string stem, int unitId, string map = "set.json") => $"{stem}.modbus = {address.Replace("/ID?", $"/{unitId}?", StringComparison.Ordinal)}\n{stem}.map = {map}\n";

    /// <returns>Its path.</returns>
    public string Config(string keys) => Folder.Write("nf.config", $"plant = p\nfleet = fleet.json\nbroker.port = {RefusingPort}\ncontrolMode = control\n{keys}");

    public void Dispose()
    {
        Peer.Dispose();
        cable?.Dispose();
        refusing.Dispose();
        Folder.Dispose();
    }
}
