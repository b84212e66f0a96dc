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
/// <param name="levers">Null unless the plant is simulated.</param>
/// <param name="finished">Completes when the simulation has.</param>
internal sealed class Viewer(PlantBoard board, string? plant, Access access, SimulationLevers? levers, Task finished)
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
            for (bool isOver = false; ;)
            {
                using var patience = CancellationTokenSource.CreateLinkedTokenSource(gone);
                patience.CancelAfter(Patience);
                WebSocketReceiveResult asked = await socket.ReceiveAsync(request, patience.Token);

                // The request after the last frame shows that the page has drawn it.
                if (isOver || !asked.EndOfMessage || !int.TryParse(request.AsSpan(0, asked.Count), out int spanS))
                {
                    return;
                }

                isOver = finished.IsCompleted;
                await socket.SendAsync(JsonSerializer.SerializeToUtf8Bytes(NextFrame(spanS, isOver), PageJson.Options), WebSocketMessageType.Text, endOfMessage: true, patience.Token);
                await finished.WaitAsync(pace, gone).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException)
        {
            // The page reconnects by itself.
        }
    }

    /// <summary>The day is drawn too small to show a change within a bucket. Its last sample is the latest state.</summary>
    private static long? NewestBucketMs(TrendSample[]? day) => day is [.., var bucket, _] ? bucket.Bucket.FirstMs : null;

    private Frame NextFrame(int spanS, bool isFinished)
    {
        List<string> unchanged = [];
        PlantDetail? changes = plant is null ? null : Changes(plant, spanS, unchanged);
        return new Frame(access, levers is not null, board.BrokerFault, changes, plant is null ? board.Overview() : null, unchanged, board.HistoryFault, levers?.HeldLoadMw, isFinished);
    }

    /// <summary>Leaves out the large parts that the page already has, and names them: any other that is missing has gone.</summary>
    private PlantDetail Changes(string name, int spanS, List<string> unchanged)
    {
        T? Unless<T>(bool isSame, string part, T? value)
            where T : class
        {
            unchanged.AddRange(isSame ? [part] : []);
            return isSame ? null : value;
        }

        (PlantDetail now, PlantDetail? before) = (board.Detail(name, spanS), sent);
        bool isSameState = ReferenceEquals(now.State, before?.State) && spanS == sentSpanS;
        (sent, sentSpanS) = (now, spanS);
        return before is null ? now : now with
        {
            State = Unless(isSameState, "state", now.State),
            Alarms = Unless(isSameState, "alarms", now.Alarms),
            Advice = Unless(isSameState, "advice", now.Advice),
            Trend = Unless(isSameState, "trend", now.Trend),
            Day = Unless(NewestBucketMs(now.Day) == NewestBucketMs(before.Day), "day", now.Day),
            Fleet = Unless(ReferenceEquals(now.Fleet, before.Fleet), "fleet", now.Fleet),
            Plan = Unless(ReferenceEquals(now.Plan, before.Plan), "plan", now.Plan),
            Commands = Unless((now.Commands ?? []).SequenceEqual(before.Commands ?? []), "commands", now.Commands),
        };
    }

    private sealed record Frame(
        Access Access, bool IsSimulated, string? BrokerFault, PlantDetail? Plant, PlantSummary[]? Plants, List<string> Unchanged, string? HistoryFault, double? HeldLoadMw, bool IsFinished);
}
