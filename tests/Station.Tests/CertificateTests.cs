using System.Security.Cryptography.X509Certificates;
using SnowRadar.Formats.Settings;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Settings;

namespace SnowRadar.Station.Tests;

/// <summary>Certificates as files, from a root through an intermediate.</summary>
public sealed class CertificateTests : IAsyncDisposable
{
    private readonly Site _site = new();
    private readonly Issued _root = Issued.Authority("root"),
        _middle;

    public CertificateTests() => _middle = Issued.Authority("middle", _root);

    public ValueTask DisposeAsync() => _site.DisposeAsync();

    [Fact]
    public async Task Both_sides_send_their_chains_to_programs_that_know_only_the_root()
    {
        await StartAsync(_middle.Issue("broker"), _root.Pem);
        LinkOptions link = LinkWith(_middle.Issue("tower"));

        await _site.ConnectAsync("tower", link: link);
        await _site.ConnectAsync("tower", link: link);
        await Child.RunAsync(
            ExternalProgram.Require("mosquitto_pub"),
            [
                .. $"-h 127.0.0.1 -p {_site.Station.Broker.Port} -i outside -q 1 -t snowradar/v1/tower/status -m online".Split(
                    ' '
                ),
                "--cafile",
                _site.Folder["ca.pem"],
                "--cert",
                _site.Folder["client.pem"],
                "--key",
                _site.Folder["client.key"],
            ]
        );
        Assert.Equal("CN=broker", await AskDashboardAsync());
    }

    [Fact]
    public async Task Mosquitto_takes_a_nodes_chain_and_its_objections_are_named()
    {
        int port = Child.FreePort();
        _middle.Issue("broker").WriteTo(_site.Folder, "broker");
        using Child broker = await Mosquitto.StartAsync(
            _site.Folder,
            port,
            $"cafile {_site.Folder.Write("clients.pem", _root.Pem)}\ncertfile {_site.Folder["broker.pem"]}\n"
                + $"keyfile {_site.Folder["broker.key"]}\nrequire_certificate true\nuse_identity_as_username true"
        );
        var address = new BrokerAddress("127.0.0.1", port, UsesTls: true);

        await _site.ConnectAsync("tower", link: LinkWith(_middle.Issue("tower"), address));

        Assert.Contains(" CA", await RefusalAsync(LinkWith(Issued.Authority("stranger").Issue("tower"), address)));
        Assert.Contains(
            "this client's certificate expired",
            await RefusalAsync(LinkWith(_middle.Issue("tower", null, -9, -2), address))
        );
    }

    [Fact]
    public async Task An_intermediate_may_be_trusted_alone_but_not_its_namesake_or_its_sibling()
    {
        await StartAsync(_middle.Issue("broker"), _middle.Pem);

        await _site.ConnectAsync("tower", link: LinkWith(_middle.Issue("tower")));

        Issued namesake = Issued.Authority("middle", _root).Issue("tower");
        Assert.Contains("unknown CA", await RefusalAsync(LinkWith(namesake)));
        Assert.Contains(" CA", await RefusalAsync(LinkWith(namesake with { Issuer = _middle })));
        Assert.Contains("unknown CA", await RefusalAsync(LinkWith(Issued.Authority("sibling", _root).Issue("tower"))));
        Assert.Contains("is not valid", await RefusalAsync(LinkWith(_middle.Issue("other").Issue("tower"))));
        Assert.Contains(_site.Log, line => line.Contains("unknown CA"));
    }

    [Fact]
    public async Task Renewed_files_serve_without_a_restart_and_half_a_renewal_breaks_nothing()
    {
        await StartAsync(_middle.Issue("old"), _root.Pem);
        LinkOptions link = LinkWith(_middle.Issue("tower", null, -9, -2));
        Assert.Contains("certificate expired", await RefusalAsync(link));
        Issued renewed = _middle.Issue("new");

        _middle.Issue("tower").WriteTo(_site.Folder, "client");
        _site.Folder.Write("server.pem", renewed.FullChain);
        await _site.ConnectAsync("tower", link: link);
        Assert.Equal("CN=old", await AskDashboardAsync());

        renewed.WriteTo(_site.Folder, "server");
        Assert.Equal("CN=new", await AskDashboardAsync());
    }

    [Fact]
    public async Task A_failure_names_its_cause()
    {
        await StartAsync(_middle.Issue("broker"), _root.Pem);
        LinkOptions link = LinkWith(_middle.Issue("tower"));

        foreach (
            (Issued shown, string cause) in new[]
            {
                (_middle.Issue("broker", null, -9, -2), "the broker's certificate expired on"),
                (_middle.Issue("broker", null, 2, 9), "the clock is likely wrong"),
                (_middle.Issue("broker", "snow.example"), "wrong name: it is for snow.example, and not for 127.0.0.1"),
                (Issued.Authority("stranger").Issue("broker"), "unknown CA, 'stranger'"),
            }
        )
        {
            shown.WriteTo(_site.Folder, "server");
            Assert.Contains(cause, await RefusalAsync(link));
        }
    }

    private Task<Site> StartAsync(Issued server, string clientAuthorityPem)
    {
        string files = server.WriteTo(_site.Folder, "server"),
            toml =
                $"[station]\ndata = 'station'\n[http]\nlisten = '127.0.0.1:0'\n{files}[broker]\nlisten = '127.0.0.1:0'\n{files}"
                + $"client_ca_file = '{_site.Folder.Write("clients.pem", clientAuthorityPem)}'";
        return _site.StartAsync(_ => StationFile.Read(_site.Folder.Write("station.toml", toml), null));
    }

    private LinkOptions LinkWith(Issued client, BrokerAddress broker = null) =>
        MqttSettings.ReadLink(
            SettingsFile.Parse(
                $"ca_file = '{_site.Folder.Write("ca.pem", _root.Pem)}'\n{client.WriteTo(_site.Folder, "client")}",
                "node.toml"
            ),
            broker ?? _site.Station.Broker
        );

    private async Task<string> RefusalAsync(LinkOptions link) =>
        (await Assert.ThrowsAsync<IOException>(() => _site.ConnectAsync("tower", link: link))).Message;

    /// <returns>The subject of its certificate.</returns>
    private async Task<string> AskDashboardAsync()
    {
        string subject = null;
        using var handler = new SocketsHttpHandler { UseProxy = false };
        handler.SslOptions.AllowTlsResume = false;
        handler.SslOptions.CertificateChainPolicy = new()
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            CustomTrustStore = { _root.Certificate },
        };
        handler.SslOptions.RemoteCertificateValidationCallback = (_, shown, _, errors) =>
        {
            subject = shown.Subject;
            return errors == default;
        };
        using var http = new HttpClient(handler);
        await http.GetStringAsync(_site.Station.Dashboard);
        return subject;
    }
}
