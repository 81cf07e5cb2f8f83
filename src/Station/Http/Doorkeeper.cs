using System.Data.Common;
using System.Net;
using System.Text;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http;
using SnowRadar.Formats;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Station.Http;

/// <summary>Decides who gets in, and turns what goes wrong inside into plain answers.</summary>
internal sealed class Doorkeeper(Secret? viewerPassword, Secret commandToken, Uri? publicUrl) : IDisposable
{
    private const int CommandsPerMinute = 60,
        WrongGuessesPerMinute = 60;

    private readonly FixedWindowRateLimiter _commands = new(
        new() { PermitLimit = CommandsPerMinute, Window = TimeSpan.FromMinutes(1) }
    );

    private readonly PartitionedRateLimiter<HttpContext> _guesses = PartitionedRateLimiter.Create<HttpContext, IPAddress>(http =>
        RateLimitPartition.GetFixedWindowLimiter(
            http.Connection.RemoteIpAddress ?? IPAddress.None,
            _ => new() { PermitLimit = WrongGuessesPerMinute, Window = TimeSpan.FromMinutes(1) }
        )
    );

    public bool HasPassword => viewerPassword is not null;

    public Uri? PublicUrl => publicUrl;

    public async Task HandleAsync(HttpContext http, RequestDelegate next)
    {
        http.Response.Headers.ContentSecurityPolicy =
            "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        http.Response.Headers.XContentTypeOptions = "nosniff";
        http.Response.Headers.CacheControl = "no-cache";
        (int Status, string Message)? refusal = FindRefusal(http);
        try
        {
            if (refusal is null)
                await next(http);
        }
        catch (Exception failure)
            when (failure is InputException or BadHttpRequestException or DbException or InvalidDataException
                && !http.Response.HasStarted
            )
        {
            refusal = (
                failure switch
                {
                    BadHttpRequestException bad => bad.StatusCode,
                    InputException => 400,
                    _ => 500,
                },
                failure.GetBaseException().Message
            );
        }

        if (refusal is not var (status, message))
            return;
        http.Response.StatusCode = status;
        await http.Response.WriteAsJsonAsync(new Problem(message), StationJson.Default.Problem);
    }

    public void Dispose()
    {
        _commands.Dispose();
        _guesses.Dispose();
    }

    private static string? PasswordIn(string authorization)
    {
        byte[] login = new byte[authorization.Length];
        return
            authorization.StartsWith("Basic ", StringComparison.Ordinal)
            && Convert.TryFromBase64String(authorization[6..], login, out int length)
            ? Encoding.UTF8.GetString(login, 0, length).Split(':', 2)[^1]
            : null;
    }

    private bool IsOwnName(string host) =>
        host == "localhost"
        || IPAddress.TryParse(host, out _)
        || host.Equals(publicUrl?.Host, StringComparison.OrdinalIgnoreCase);

    private bool IsPublicOrigin(string? origin) =>
        publicUrl is not null
        && Uri.TryCreate(origin, UriKind.Absolute, out Uri? page)
        && (page.Scheme, page.IdnHost, page.Port) == (publicUrl.Scheme, publicUrl.IdnHost, publicUrl.Port);

    private (int, string)? FindRefusal(HttpContext http)
    {
        HttpRequest request = http.Request;

        // Another site can point a name of its own at 127.0.0.1, and so read a station that has no password.
        if (viewerPassword is null && !IsOwnName(request.Host.Host))
            return (403, "Without a password the station answers only to localhost. Set password_file under [http].");

        bool isReading = HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);
        string authorization = request.Headers.Authorization.ToString();
        if (
            !isReading
            && request.Headers.Origin is [var origin, ..]
            && origin?.Split("://")[^1] != request.Host.Value
            && !IsPublicOrigin(origin)
        )
            return (403, "Commands are not taken from another site's page. Behind a proxy, set public_url under [http].");
        if (isReading && viewerPassword is null)
            return null;
        if (_guesses.GetStatistics(http)?.CurrentAvailablePermits == 0)
            return (429, "Too many wrong passwords. Wait a minute.");

        // A browser adds a saved password by itself, but never a bearer token, so no other page can borrow the right to command.
        bool hasToken = authorization.StartsWith("Bearer ", StringComparison.Ordinal) && commandToken.Matches(authorization[7..]);
        if (isReading ? hasToken || viewerPassword!.Matches(PasswordIn(authorization)) : hasToken)
            return isReading || _commands.AttemptAcquire().IsAcquired
                ? null
                : (429, $"At most {CommandsPerMinute} commands a minute are taken.");

        if (authorization.Length > 0)
            _guesses.AttemptAcquire(http).Dispose();
        http.Response.Headers.WWWAuthenticate = isReading ? "Basic realm=\"SnowRadar\", charset=\"UTF-8\"" : "Bearer";
        return (401, isReading ? "This station needs its password." : "A command needs the station's token.");
    }
}
