using System.Net;
using System.Text.Json;
using Basepoint.Scada.Dashboard.History;
using Basepoint.Scada.Dashboard.Plants;
using Microsoft.AspNetCore.Http;

namespace Basepoint.Scada.Dashboard.Web;

/// <summary>Passes a viewer's command to a controller, which judges its content, and logs who sent it and what came of it.</summary>
internal sealed class CommandDesk(DashboardOptions options, PlantBoard board, BrokerFeed feed, Action<string> log)
{
    public async Task<Answer> SendAsync(CommandRequest request, byte[] body, HttpContext context)
    {
        // Nobody should act on a picture that may be old. This also keeps a made-up name out of the topic.
        if (board.FreshnessOf(request.Plant) != Freshness.Live)
        {
            Answer refusal = Answer.Refusal("the plant's data is not live, so nothing was sent");
            TurnAway(body, context, refusal.Reason!);
            return refusal;
        }

        IPAddress? sender = context.Connection.RemoteIpAddress;
        Answer answer = await feed.CommandAsync(request.Plant, request.Unit, request.Set, $"dashboard at {sender}", options.AckPatience);
        string outcome = answer.Ok switch { true => "accepted", false => $"refused: {answer.Reason}", null => "not answered" };
        CommandRequest told = request with { Set = JsonElement.Parse(CommandEntry.Read(body, atMs: 0)?.Detail ?? "{}") };
        log($"Command {JsonSerializer.Serialize(told, PageJson.Options)} from {sender} was {outcome}");
        return answer;
    }

    /// <summary>Logs an attempt under the plant that it names, or under the home plant if there is no such one.</summary>
    public void TurnAway(byte[] body, HttpContext context, string reason)
    {
        LogEntry asked = CommandEntry.Read(body, atMs: 0) ?? new LogEntry(EntryKind.Attempt, "", Unit: null, SinceMs: 0);
        board.Log(
            CommandEntry.PlantOf(body) is { } named && board.IsListed(named) ? named : options.HomePlant,
            asked with { Kind = EntryKind.Attempt, Outcome = Outcomes.Refused, Reason = reason, By = $"dashboard at {context.Connection.RemoteIpAddress}", CommandId = null });
    }
}

internal sealed record CommandRequest(string Plant, JsonElement Set, string? Unit = null);
