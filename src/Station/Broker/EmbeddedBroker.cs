using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Protocol;
using MQTTnet.Server;
using SnowRadar.Formats;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Station.Broker;

/// <summary>
/// The station's own MQTT broker. The station is a client of it like any other, so both kinds of broker share one path.
/// </summary>
internal sealed class EmbeddedBroker : IAsyncDisposable
{
    // A larger message ends its connection. Smaller ones that are still too large reach the station, which counts them.
    private const int LargestMessageBytes = 4 << 20;
    private const int MostQueuedMessages = 10_000;
    private const string LoginKey = "login",
        AnonymousKey = "anonymous";

    private readonly BrokerSettings _settings;
    private readonly Secret? _viewerPassword;
    private readonly Secret _ownPassword = new(Guid.NewGuid().ToString("N"));
    private readonly Action<string> _log;
    private readonly BrokerPort _plainPort;
    private readonly BrokerPort? _tlsPort;
    private readonly MqttServer _server;
    private string? _lastDistrust;

    private EmbeddedBroker(BrokerSettings settings, Secret? viewerPassword, Action<string> log)
    {
        (_settings, _viewerPassword, _log) = (settings, viewerPassword, log);

        // With TLS outside, the station itself comes in by a private port on loopback.
        _plainPort = new BrokerPort(settings.Certificate is null ? settings.Listen : new IPEndPoint(IPAddress.Loopback, 0));
        if (settings.Certificate is not null)
            _tlsPort = new BrokerPort(settings.Listen, () => settings.Identity!, () => settings.CurrentClientAuthority);
        _server = new MqttServerFactory().CreateMqttServer(
            new MqttServerOptionsBuilder().WithMaxPendingMessagesPerClient(MostQueuedMessages).Build(),
            _tlsPort is null ? [_plainPort] : [_plainPort, _tlsPort]
        );
        _server.ValidatingConnectionAsync += LogIn;
        _server.InterceptingPublishAsync += CheckPublish;
        _server.InterceptingSubscriptionAsync += CheckSubscription;
    }

    /// <summary>Where nodes connect.</summary>
    public BrokerAddress Address =>
        new(_settings.Listen.Address.ToString(), (_tlsPort ?? _plainPort).Port, UsesTls: _tlsPort is not null);

    /// <summary>How the station itself connects.</summary>
    public LinkOptions OwnLink
    {
        get
        {
            IPAddress address =
                _settings.Certificate is not null || _settings.Listen.Address.Equals(IPAddress.Any) ? IPAddress.Loopback
                : _settings.Listen.Address.Equals(IPAddress.IPv6Any) ? IPAddress.IPv6Loopback
                : _settings.Listen.Address;
            return new LinkOptions { Broker = new BrokerAddress(address.ToString(), _plainPort.Port), Password = _ownPassword };
        }
    }

    public static async Task<EmbeddedBroker> StartAsync(BrokerSettings settings, Secret? viewerPassword, Action<string> log)
    {
        if (!IPAddress.IsLoopback(settings.Listen.Address) && !settings.HasLogins)
            throw new InputException(
                $"the broker will not listen on {settings.Listen} without logins. "
                    + "Give each [[node]] a password, or set client_ca_file under [broker]."
            );
        var broker = new EmbeddedBroker(settings, viewerPassword, log);
        try
        {
            await broker._server.StartAsync();
            return broker;
        }
        catch (SocketException failure)
        {
            await broker.DisposeAsync();
            throw new IOException(
                $"The broker cannot listen on {settings.Listen}: {failure.Message}. "
                    + "Choose another with --mqtt-listen, or use that broker with --broker.",
                failure
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _server.StopAsync();
        _server.Dispose();
    }

    private Task LogIn(ValidatingConnectionEventArgs client)
    {
        string? login = Identify(client);
        bool claimsAnothersId =
            client.ClientId.StartsWith(BrokerClient.IdPrefix, StringComparison.Ordinal)
            && !client.ClientId.StartsWith($"{BrokerClient.IdPrefix}{login}.", StringComparison.Ordinal);
        client.ReasonCode =
            login is null ? MqttConnectReasonCode.BadUserNameOrPassword
            : claimsAnothersId ? MqttConnectReasonCode.ClientIdentifierNotValid
            : MqttConnectReasonCode.Success;
        if (login is null && client.ChannelAdapter is NamingAdapter { Distrust: { } distrust })
        {
            client.ReasonString = $"the client's certificate {distrust}";
            if (Interlocked.Exchange(ref _lastDistrust, distrust) != distrust)
                _log($"A login was refused: {client.ReasonString}.");
        }
        client.SessionItems[LoginKey] = login;
        client.SessionItems[AnonymousKey] = !_settings.HasLogins && string.IsNullOrEmpty(client.UserName);
        return Task.CompletedTask;
    }

    private string? Identify(ValidatingConnectionEventArgs client)
    {
        string claimed = string.IsNullOrEmpty(client.UserName) ? NodeName.Viewer : client.UserName;

        // With no logins the broker is on loopback, and takes this computer's users at their word.
        if (!_settings.HasLogins || (claimed == NodeName.Station && _ownPassword.Matches(client.Password)))
            return claimed;
        if (
            (claimed == NodeName.Viewer ? _viewerPassword : _settings.Passwords.GetValueOrDefault(claimed))?.Matches(
                client.Password
            ) == true
        )
            return claimed;

        // The port passes on only a certificate that it trusts.
        return client.ClientCertificate?.GetNameInfo(X509NameType.SimpleName, forIssuer: false);
    }

    private static Task CheckPublish(InterceptingPublishEventArgs message)
    {
        // A client with no name becomes the first node that it writes for, so that a one-line script can play one.
        string topic = message.ApplicationMessage.Topic;
        if (message.SessionItems[AnonymousKey] is true && Topics.TryParse(topic, out string node, out _))
            (message.SessionItems[LoginKey], message.SessionItems[AnonymousKey]) = (node, false);

        message.CloseConnection = message.ApplicationMessage.Payload.Length > LargestMessageBytes;
        message.ProcessPublish =
            !message.CloseConnection && message.SessionItems[LoginKey] is string login && TopicRights.MayPublish(login, topic);
        if (!message.ProcessPublish)
            message.Response.ReasonCode = MqttPubAckReasonCode.NotAuthorized;
        return Task.CompletedTask;
    }

    private static Task CheckSubscription(InterceptingSubscriptionEventArgs request)
    {
        request.ProcessSubscription =
            request.SessionItems[LoginKey] is string login && TopicRights.MaySubscribe(login, request.TopicFilter.Topic);
        if (!request.ProcessSubscription)
            request.Response.ReasonCode = MqttSubscribeReasonCode.NotAuthorized;
        return Task.CompletedTask;
    }
}
