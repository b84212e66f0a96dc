using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using Basepoint.Scada.Dashboard.History;
using Basepoint.Scada.Dashboard.Plants;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace Basepoint.Scada.Dashboard.Web;

/// <summary>Answers every request: the page's files, the stream of frames, the event log, and commands.</summary>
internal sealed class Routes(DashboardOptions options, PlantBoard board, Archive archive, CommandDesk desk)
{
    public const int MostViewers = 100;

    /// <summary>Trusted types make the browser refuse any text that a script would turn into markup.</summary>
    private const string ContentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    /// <summary>A misspelt <c>unit</c> must not turn a unit's command into the plant's.</summary>
    private static readonly JsonSerializerOptions Strict = new(PageJson.Options) { UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow, AllowDuplicateProperties = false };

    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(2);

    private readonly Gate gate = new(options);
    private readonly TaskCompletionSource finished = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int viewers;

    public static Task RefuseAsync(HttpContext context, HttpStatusCode status, string reason)
    {
        context.Response.StatusCode = (int)status;
        return context.Response.WriteAsJsonAsync(Answer.Refusal(reason), PageJson.Options);
    }

    public Task AnswerAsync(HttpContext context)
    {
        IHeaderDictionary headers = context.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (ContentPolicy, "nosniff", "no-store");
        if (context.Request is { Method: "POST", Path.Value: "/command" })
        {
            return ActAsync<CommandRequest>(context, (request, body) => desk.SendAsync(request, body, context), (body, reason) => desk.TurnAway(body, context, reason));
        }

        if (gate.Refusal(context.Request) is { } refusal)
        {
            return RefuseAsync(context, HttpStatusCode.Forbidden, refusal);
        }

        return (context.Request.Method, context.Request.Path.Value) switch
        {
            ("GET", "/frames") when context.WebSockets.IsWebSocketRequest => StreamAsync(context),
            ("GET", "/events.csv") => SendLogAsync(context),
            ("POST", "/simulation") when options.Levers is { } levers => ActAsync<LeverPull>(context, (pull, _) => Task.FromResult(levers.Pull(pull)), turnedAway: null),
            ("GET" or "HEAD", { } path) when PageFiles.Find(path) is { } file => file.SendAsync(context.Response),
            _ => RefuseAsync(context, HttpStatusCode.NotFound, "there is no such page"),
        };
    }

    /// <summary>Gives the open pages a moment to learn that the server ends on purpose.</summary>
    public void FinishSimulation()
    {
        if (options.Levers is not null)
        {
            finished.TrySetResult();
            SpinWait.SpinUntil(() => Volatile.Read(ref viewers) == 0, LongestFarewell);
        }
    }

    private string PlantOf(HttpContext context) => context.Request.Query["plant"].FirstOrDefault() ?? options.HomePlant;

    private async Task SendLogAsync(HttpContext context)
    {
        string plant = PlantOf(context);
        LogEntry[] entries = archive.LogOf(plant);
        if (entries.Length == 0 && plant != options.HomePlant && !board.IsListed(plant))
        {
            await RefuseAsync(context, HttpStatusCode.NotFound, "no plant of that name has been heard");
            return;
        }

        var download = new ContentDispositionHeaderValue("attachment");
        download.SetHttpFileName(string.Concat(plant.Select(letter => char.IsLetterOrDigit(letter) ? letter : '-')) + "-events.csv");
        (context.Response.ContentType, context.Response.Headers.ContentDisposition) = ("text/csv; charset=utf-8", download.ToString());
        await context.Response.Body.WriteAsync(EventCsv.Write(plant, entries));
    }

    private async Task StreamAsync(HttpContext context)
    {
        try
        {
            if (Interlocked.Increment(ref viewers) > MostViewers)
            {
                await RefuseAsync(context, HttpStatusCode.ServiceUnavailable, $"the dashboard already has {MostViewers} viewers");
                return;
            }

            string? plant = context.Request.Query.ContainsKey("all") ? null : PlantOf(context);
            var viewer = new Viewer(board, plant, gate.AccessOf(context), plant == options.HomePlant ? options.Levers : null, finished.Task);
            using var socket = await context.WebSockets.AcceptWebSocketAsync();
            await viewer.ServeAsync(socket, context.RequestAborted);
        }
        finally
        {
            Interlocked.Decrement(ref viewers);
        }
    }

    /// <summary>The body is read first, so that even an attempt that is turned away can be logged with what it asked.</summary>
    private async Task ActAsync<T>(HttpContext context, Func<T, byte[], Task<Answer>> act, Action<byte[], string>? turnedAway)
    {
        using var body = new MemoryStream();
        (HttpStatusCode Status, string Reason)? refusal =
            (gate.Refusal(context.Request) ?? gate.CommandRefusal(context)) is { } reason ? (HttpStatusCode.Forbidden, reason)

            // Another site's form cannot send this type.
            : !context.Request.HasJsonContentType() ? (HttpStatusCode.UnsupportedMediaType, "the request must be application/json")
            : null;
        try
        {
            await context.Request.Body.CopyToAsync(body);
            if (refusal is null)
            {
                body.Position = 0;
                await context.Response.WriteAsJsonAsync(await act(JsonSerializer.Deserialize<T>(body, Strict) ?? throw new JsonException(), body.ToArray()), PageJson.Options);
                return;
            }
        }
        catch (JsonException error)
        {
            refusal = (HttpStatusCode.BadRequest, $"the request has a missing, unknown or malformed field at {error.Path ?? "$"}");
        }
        catch (BadHttpRequestException error)
        {
            refusal ??= ((HttpStatusCode)error.StatusCode, error.Message);
        }

        turnedAway?.Invoke(body.ToArray(), refusal.Value.Reason);
        await RefuseAsync(context, refusal.Value.Status, refusal.Value.Reason);
    }
}
