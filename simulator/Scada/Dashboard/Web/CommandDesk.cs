using System.Net;
using System.Text.Json;
using Basepoint.Scada.Dashboard.Plants;

namespace Basepoint.Scada.Dashboard.Web;

/// <summary>Passes a viewer's command to a controller, which judges its content, and logs who sent it and what came of it.</summary>
internal sealed class CommandDesk(DashboardOptions options, PlantBoard board, BrokerFeed feed, Action<string> log)
{
    public async Task<Answer> SendAsync(CommandRequest request, IPAddress? sender)
    {
        // Nobody should act on a picture that may be old. This also keeps a made-up name out of the topic.
        if (board.FreshnessOf(request.Plant) != Freshness.Live)
        {
            return Answer.Refusal("the plant's data is not live, so nothing was sent");
        }

        Answer answer = await feed.CommandAsync(request.Plant, request.Unit, request.Set, $"dashboard at {sender}", options.AckPatience);
        string outcome = answer.Ok switch { true => "accepted", false => $"refused: {answer.Reason}", null => "not answered" };
        log($"Command {JsonSerializer.Serialize(request, PageJson.Options)} from {sender} was {outcome}");
        return answer;
    }
}

internal sealed record CommandRequest(string Plant, JsonElement Set, string? Unit = null);
