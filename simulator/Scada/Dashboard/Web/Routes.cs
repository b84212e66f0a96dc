using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using Basepoint.Scada.Dashboard.Plants;
using Microsoft.AspNetCore.Http;

namespace Basepoint.Scada.Dashboard.Web;

/// <summary>Answers every request: the page's files, the stream of frames, and commands.</summary>
internal sealed class Routes(DashboardOptions options, PlantBoard board, CommandDesk desk)
{
    public const int MostViewers = 100;

    /// <summary>Trusted types make the browser refuse any text that a script would turn into markup.</summary>
    private const string ContentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    /// <summary>A misspelt <c>unit</c> must not turn a unit's command into the plant's.</summary>
    private static readonly JsonSerializerOptions Strict = new(PageJson.Options) { UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow, AllowDuplicateProperties = false };

    private readonly Gate gate = new(options);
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
        if (gate.Refusal(context.Request) is { } refusal)
        {
            return RefuseAsync(context, HttpStatusCode.Forbidden, refusal);
        }

        return (context.Request.Method, context.Request.Path.Value) switch
        {
            ("GET", "/frames") when context.WebSockets.IsWebSocketRequest => StreamAsync(context),
            ("POST", "/command") => ActAsync<CommandRequest>(context, request => desk.SendAsync(request, context.Connection.RemoteIpAddress)),
            ("POST", "/simulation") when options.Levers is { } levers => ActAsync<LeverPull>(context, pull => Task.FromResult(levers.Pull(pull))),
            ("GET" or "HEAD", { } path) when PageFiles.Find(path) is { } file => file.SendAsync(context.Response),
            _ => RefuseAsync(context, HttpStatusCode.NotFound, "there is no such page"),
        };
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

            string? plant = context.Request.Query.ContainsKey("all") ? null : context.Request.Query["plant"].FirstOrDefault() ?? options.HomePlant;
            var viewer = new Viewer(board, plant, gate.AccessOf(context), isSimulated: options.Levers is not null && plant == options.HomePlant);
            using var socket = await context.WebSockets.AcceptWebSocketAsync();
            await viewer.ServeAsync(socket, context.RequestAborted);
        }
        finally
        {
            Interlocked.Decrement(ref viewers);
        }
    }

    private async Task ActAsync<T>(HttpContext context, Func<T, Task<Answer>> act)
    {
        if (gate.CommandRefusal(context) is { } refusal)
        {
            await RefuseAsync(context, HttpStatusCode.Forbidden, refusal);
            return;
        }

        // Another site's form cannot send this type.
        if (!context.Request.HasJsonContentType())
        {
            await RefuseAsync(context, HttpStatusCode.UnsupportedMediaType, "the request must be application/json");
            return;
        }

        try
        {
            T request = await JsonSerializer.DeserializeAsync<T>(context.Request.Body, Strict) ?? throw new JsonException();
            await context.Response.WriteAsJsonAsync(await act(request), PageJson.Options);
        }
        catch (JsonException error)
        {
            await RefuseAsync(context, HttpStatusCode.BadRequest, $"the request has a missing, unknown or malformed field at {error.Path ?? "$"}");
        }
        catch (BadHttpRequestException error)
        {
            await RefuseAsync(context, (HttpStatusCode)error.StatusCode, error.Message);
        }
    }
}
