using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SnowRadar.Formats;
using SnowRadar.Station.Dashboard;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Station.Http;

/// <summary>Serves the API and the dashboard.</summary>
internal static class WebServer
{
    private const int LargestRequestBytes = 16 << 10,
        MostConnections = 500;

    public static async Task<WebApplication> StartAsync(
        IPEndPoint listen,
        Func<TlsIdentity>? identity,
        Api api,
        Doorkeeper doorkeeper,
        CancellationToken cancellation
    )
    {
        if (!IPAddress.IsLoopback(listen.Address) && !doorkeeper.HasPassword)
            throw new InputException(
                $"the dashboard will not listen on {listen} without a password. "
                    + "Set password_file or password_env under [http]."
            );

        // An empty builder reads no environment variables, by which the server could be made to listen wider.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel =>
            {
                (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize, kestrel.Limits.MaxConcurrentConnections) = (
                    false,
                    LargestRequestBytes,
                    MostConnections
                );
                kestrel.Listen(
                    listen,
                    port =>
                    {
                        if (identity is not null)
                            port.UseHttps(AtEachHandshake(identity));
                    }
                );
            });
        builder
            .Services.AddRoutingCore()
            .AddSingleton<IHostLifetime, OwnedLifetime>()
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        builder.Services.AddOpenApi(openApi => ApiDescription.Configure(openApi, doorkeeper.HasPassword, doorkeeper.PublicUrl));
        builder.Services.ConfigureHttpJsonOptions(json =>
        {
            var ours = StationJson.Default.Options;
            json.SerializerOptions.TypeInfoResolverChain.Insert(0, StationJson.Default);
            (json.SerializerOptions.PropertyNamingPolicy, json.SerializerOptions.DefaultIgnoreCondition) = (
                ours.PropertyNamingPolicy,
                ours.DefaultIgnoreCondition
            );
            (json.SerializerOptions.RespectRequiredConstructorParameters, json.SerializerOptions.NumberHandling) = (
                true,
                ours.NumberHandling
            );
            foreach (var converter in ours.Converters)
                json.SerializerOptions.Converters.Add(converter);
        });

        WebApplication app = builder.Build();
        app.Use(doorkeeper.HandleAsync);
        api.Map(app);
        app.MapOpenApi("/api/v1/openapi.json");
        app.MapGet(
                "/{file=index.html}",
                (string file) =>
                    DashboardFiles.Open(file) is var (content, type) ? Results.Stream(content, type) : Results.NotFound()
            )
            .ExcludeFromDescription();
        try
        {
            await app.StartAsync(cancellation);
            return app;
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            await app.DisposeAsync();
            throw new IOException(
                $"The dashboard cannot listen on {listen}: "
                    + $"{failure.GetBaseException().Message}. Choose another with --listen.",
                failure
            );
        }
    }

    private static TlsHandshakeCallbackOptions AtEachHandshake(Func<TlsIdentity> identity) =>
        new() { OnConnection = _ => new(new SslServerAuthenticationOptions { ServerCertificateContext = identity().Context }) };

    /// <summary>Leaves signals to the program, which has a node or a broker to stop as well.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
