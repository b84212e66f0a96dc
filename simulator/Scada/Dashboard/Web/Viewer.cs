using System.Net.WebSockets;
using System.Text.Json;
using Basepoint.Scada.Dashboard.Plants;

namespace Basepoint.Scada.Dashboard.Web;

/// <summary>
/// One open page. It asks for each frame when it has drawn the last, and the frame is made then. So nothing queues for a slow
/// viewer, here or in the network, and what it sees is never a backlog.
/// </summary>
/// <param name="board">What there is to see.</param>
/// <param name="plant">Null for the overview.</param>
/// <param name="access">Whether the page should offer commands.</param>
/// <param name="isSimulated">Whether it should offer the simulation's levers.</param>
internal sealed class Viewer(PlantBoard board, string? plant, Access access, bool isSimulated)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly TimeSpan pace = TimeSpan.FromSeconds(plant is null ? 1 : 0.25);
    private PlantDetail? sent;
    private int sentSpanS;

    /// <summary>Returns when the page closes, stops asking, or asks for anything but a trend's span in seconds.</summary>
    public async Task ServeAsync(WebSocket socket, CancellationToken gone)
    {
        byte[] request = new byte[16];
        try
        {
            while (true)
            {
                using var patience = CancellationTokenSource.CreateLinkedTokenSource(gone);
                patience.CancelAfter(Patience);
                WebSocketReceiveResult asked = await socket.ReceiveAsync(request, patience.Token);
                if (!asked.EndOfMessage || !int.TryParse(request.AsSpan(0, asked.Count), out int spanS))
                {
                    return;
                }

                await socket.SendAsync(JsonSerializer.SerializeToUtf8Bytes(NextFrame(spanS), PageJson.Options), WebSocketMessageType.Text, endOfMessage: true, patience.Token);
                await Task.Delay(pace, gone);
            }
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException)
        {
            // The page reconnects by itself.
        }
    }

    private Frame NextFrame(int spanS) => new(access, isSimulated, board.BrokerFault, plant is null ? null : Changes(plant, spanS), plant is null ? board.Overview() : null);

    /// <summary>Leaves out the large parts that the page already has.</summary>
    private PlantDetail Changes(string name, int spanS)
    {
        PlantDetail now = board.Detail(name, spanS);
        PlantDetail changes = now with { Fleet = ReferenceEquals(now.Fleet, sent?.Fleet) ? null : now.Fleet };
        bool isSame = ReferenceEquals(now.State, sent?.State) && spanS == sentSpanS;
        (sent, sentSpanS) = (now, spanS);
        return isSame ? changes with { State = null, Alarms = null, Trend = null } : changes;
    }

    private sealed record Frame(Access Access, bool IsSimulated, string? BrokerFault, PlantDetail? Plant, PlantSummary[]? Plants);
}
