using System.Net;
using System.Net.Sockets;
using Basepoint.Scada.Dashboard.History;
using Basepoint.Scada.Dashboard.Plants;
using Basepoint.Scada.Dashboard.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Basepoint.Scada.Dashboard;

/// <summary>A running dashboard: an MQTT client on one side and a web server on the other.</summary>
internal sealed class DashboardServer : IDisposable
{
    private const int MostRequestBytes = 16 * 1024;

    private readonly Archive archive;
    private readonly BrokerFeed feed;
    private readonly Routes? routes;
    private readonly WebApplication web;

    /// <exception cref="IOException">The address or port cannot be had.</exception>
    public DashboardServer(DashboardOptions options, Action<string> log)
    {
        web = Build(options);
        web.UseWebSockets();
        web.Run(context => routes?.AnswerAsync(context) ?? Routes.RefuseAsync(context, HttpStatusCode.ServiceUnavailable, "the dashboard is starting"));
        try
        {
            web.StartAsync().GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            ((IDisposable)web).Dispose();
            throw new IOException($"The dashboard cannot listen on {new IPEndPoint(options.Address, options.Port)}: {error.GetBaseException().Message}.", error);
        }

        archive = new Archive(options.HistoryPath, TimeProvider.System, log);
        var board = new PlantBoard(TimeProvider.System, archive, options.Speed) { PlantInKw = options.IsHomeInKw ? options.HomePlant : null };
        feed = new BrokerFeed(options.Broker, options.TopicPrefix, board, log);
        routes = new Routes(options, board, archive, new CommandDesk(options, board, feed, log));
        bool isEverywhere = options.Address.Equals(IPAddress.Any) || options.Address.Equals(IPAddress.IPv6Any);
        Address = $"http://{new IPEndPoint(isEverywhere ? IPAddress.Loopback : options.Address, new Uri(web.Urls.First()).Port)}/";
    }

    /// <summary>What to open in a browser on this machine.</summary>
    public string Address { get; }

    /// <summary>Starts on the port that was asked for, or if that is taken says so and takes any.</summary>
    public static DashboardServer OnAnyPortIfTaken(DashboardOptions options, Action<string> warn)
    {
        try
        {
            return new DashboardServer(options, log: _ => { });
        }
        catch (IOException error) when (options.Port != 0)
        {
            warn($"{error.Message} It takes another port.");
            return new DashboardServer(options with { Port = 0 }, log: _ => { });
        }
    }

    /// <summary>Tells the viewers of a simulation that it is over, and drops them all: none may keep the program from ending.</summary>
    public void Dispose()
    {
        routes?.FinishSimulation();
        web.StopAsync(new CancellationToken(canceled: true)).GetAwaiter().GetResult();
        ((IDisposable)web).Dispose();
        feed.Dispose();
        archive.Dispose();
    }

    /// <summary>The empty builder reads no environment variable and no file, so nothing but the options can widen where it listens.</summary>
    private static WebApplication Build(DashboardOptions options)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, BorrowedLifetime>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MostRequestBytes;
            kestrel.Listen(options.Address, options.Port);
        });
        return builder.Build();
    }

    /// <summary>Leaves Ctrl-C and SIGTERM to the command.</summary>
    private sealed class BorrowedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
