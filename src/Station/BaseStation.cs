using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using SnowRadar.Station.Alerts;
using SnowRadar.Station.Broker;
using SnowRadar.Station.Http;
using SnowRadar.Station.Receiving;
using SnowRadar.Station.Storage;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Station;

/// <summary>A running station: store, broker, receiver, alerts and web server, until it is disposed.</summary>
public sealed class BaseStation : IAsyncDisposable
{
    public const string TokenFile = "command-token";

    private readonly CancellationTokenSource _stopping = new();
    private readonly StationStore _store;
    private EmbeddedBroker? _broker;
    private Doorkeeper? _doorkeeper;
    private WebApplication? _web;
    private Task _announcing = Task.CompletedTask;

    private BaseStation(StationStore store) => _store = store;

    public StoredRecords Records => _store.Records;

    /// <summary>Where nodes connect.</summary>
    public BrokerAddress Broker { get; private set; } = BrokerAddress.Local;

    public Uri Dashboard => new(_web!.Urls.First());

    /// <summary>Ends only if receiving fails for good.</summary>
    public Task Running { get; private set; } = Task.CompletedTask;

    public static async Task<BaseStation> StartAsync(
        StationSettings settings,
        TimeProvider time,
        Action<string> log,
        CancellationToken cancellation
    )
    {
        var station = new BaseStation(new StationStore(settings.DataFolder, time));
        try
        {
            await station.StartPartsAsync(settings, time, log, cancellation);
            return station;
        }
        catch
        {
            await station.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await Task.WhenAll(Running, _announcing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_web is not null)
            await _web.DisposeAsync();
        if (_broker is not null)
            await _broker.DisposeAsync();
        _doorkeeper?.Dispose();
        _store.Dispose();
        _stopping.Dispose();
    }

    private static Secret KeptToken(string folder)
    {
        string path = Path.Combine(folder, TokenFile);
        if (File.Exists(path) && File.ReadAllText(path).Trim() is { Length: > 0 } kept)
            return new Secret(kept);
        var onlyOwner = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            onlyOwner.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var token = new Secret(RandomNumberGenerator.GetHexString(32, lowercase: true));
        using var file = new StreamWriter(path, onlyOwner);
        file.Write(token.Reveal() + "\n");
        return token;
    }

    private async Task StartPartsAsync(
        StationSettings settings,
        TimeProvider time,
        Action<string> log,
        CancellationToken cancellation
    )
    {
        var receiver = new Receiver(_store, time, log);
        var ownAlerts = new StationAlerts(settings.Alerts, settings.DataFolder, settings.CertificateExpiries);
        _doorkeeper = new Doorkeeper(
            settings.ViewerPassword,
            settings.CommandToken ?? KeptToken(settings.DataFolder),
            settings.PublicUrl
        );
        var api = new Api(settings.Alerts, settings.CommandLife, Records, receiver, time)
        {
            SetRetired = _store.SetRetired,
            OfStation = ownAlerts,
        };
        _web = await WebServer.StartAsync(
            settings.Http,
            settings.HttpCertificate is null ? null : () => settings.HttpIdentity!,
            api,
            _doorkeeper,
            cancellation
        );
        _broker = settings.Link.Broker is null
            ? await EmbeddedBroker.StartAsync(settings.Broker, settings.ViewerPassword, log)
            : null;
        Broker = _broker?.Address ?? settings.Link.Broker!;
        Running = Task.Run(() => receiver.RunAsync(_broker?.OwnLink ?? settings.Link, _stopping.Token), CancellationToken.None);
        if (settings.Alerts.Webhook is not null)
            _announcing = new WebhookAnnouncer(settings.Alerts, _store, time, log) { OfStation = ownAlerts }.RunAsync(
                _stopping.Token
            );

        // Another's broker may be down for days, and the dashboard must not wait for it.
        if (_broker is not null)
            await await Task.WhenAny(receiver.Listening, Running).WaitAsync(cancellation);
    }
}
