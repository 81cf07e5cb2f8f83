using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using SnowRadar.Formats;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Messages;
using SnowRadar.Telemetry.Mqtt;

namespace SnowRadar.Station.Tests;

public class SecurityTests
{
    private static readonly Secret Password = new("pass-word");

    [Fact]
    public async Task Nothing_listens_beyond_this_computer_without_credentials()
    {
        // An address for documentation, which no computer has, so that even a failure here opens nothing.
        var wide = new IPEndPoint(IPAddress.Parse("192.0.2.1"), 0);
        await using var site = new Site();
        Assert.Contains(
            "without a password",
            (await Assert.ThrowsAsync<InputException>(() => site.StartAsync(settings => settings with { Http = wide }))).Message
        );
        Assert.Contains(
            "without logins",
            (
                await Assert.ThrowsAsync<InputException>(() =>
                    site.StartAsync(settings => settings with { Broker = new() { Listen = wide } })
                )
            ).Message
        );

        await site.StartAsync();
        IPEndPoint[] listeners = System.Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.Equal(
            [IPAddress.Loopback, IPAddress.Loopback],
            listeners
                .Where(each => each.Port == site.Station.Broker.Port || each.Port == site.Station.Dashboard.Port)
                .Select(each => each.Address)
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task On_either_broker_a_node_writes_only_its_own_topics_and_only_the_station_commands(bool isMosquitto)
    {
        await using var site = new Site();
        int port = Child.FreePort();
        string passwords = site.Folder.Write("passwords", "tower:pass-word\nstation:pass-word\nviewer:pass-word\n");
        if (isMosquitto)
            await Child.RunAsync(ExternalProgram.Require("mosquitto_passwd"), "-U", passwords);
        using Child broker = isMosquitto
            ? await Mosquitto.StartAsync(
                site.Folder,
                port,
                $"password_file {passwords}\nacl_file {Repository.PathOf("hardware/mosquitto/snowradar.acl")}"
            )
            : null;
        await site.StartAsync(settings =>
            isMosquitto
                ? settings with
                {
                    Link = new LinkOptions { Broker = new BrokerAddress("127.0.0.1", port), Password = Password },
                }
                : settings with
                {
                    ViewerPassword = Password,
                    Broker = settings.Broker with
                    {
                        Passwords = new Dictionary<string, Secret> { ["tower"] = Password, ["station"] = Password },
                    },
                }
        );
        LinkOptions link = site.Link with { Password = Password };
        site.AddNode(new DeliveryOptions { Link = link, HomeAssistant = true });
        await site.DeliverAsync(Made.Result(0), Made.Health(0), Made.Profile(0));

        List<string> allowed = [];
        foreach (string login in new[] { "tower", "station", "viewer" })
        {
            BrokerSession session = await site.ConnectAsync(login, link: link);
            foreach (string topic in new[] { "tower/result", "other/result", "tower/command", "tower/ack", "other/status" })
            {
                if (await Record.ExceptionAsync(() => session.PublishAsync($"snowradar/v1/{topic}", [], default)) is null)
                    allowed.Add($"{login}>{topic}");
            }
        }

        Assert.Equal(["tower>tower/result", "station>tower/command", "station>tower/ack"], allowed);
        Assert.Contains(
            "refused the login",
            (
                await Assert.ThrowsAsync<IOException>(() =>
                    site.ConnectAsync("tower", link: link with { Password = new Secret("guess") })
                )
            ).Message
        );
    }

    [Fact]
    public async Task TLS_with_a_private_CA_lets_in_its_certificates_and_no_others()
    {
        X509Certificate2 authority = Issue("ca", null),
            stranger = Issue("ca", null);
        await using Site site = await new Site().StartAsync(settings =>
            settings with
            {
                Broker = settings.Broker with { Certificate = Issue("broker", authority), ClientAuthority = [authority] },
            }
        );
        LinkOptions link = site.Link with { Authority = [authority], ClientCertificate = Issue("tower", authority) };
        site.AddNode(new DeliveryOptions { Link = link });

        await site.DeliverAsync(Made.Result(0));

        Assert.Equal(1, site.Station.Records.Count<ResultRecord>());
        await Assert.ThrowsAsync<IOException>(() => site.ConnectAsync("tower", link: link with { Authority = [stranger] }));
        await Assert.ThrowsAsync<IOException>(() =>
            site.ConnectAsync("tower", link: link with { ClientCertificate = Issue("tower", stranger) })
        );
        await Assert.ThrowsAsync<IOException>(() => site.ConnectAsync("station", link: link));
    }

    [Fact]
    public async Task Reading_needs_the_password_and_commanding_needs_the_token_from_this_site()
    {
        const string Scan = """{"action":"scan"}""";
        string basic = $"Basic {Convert.ToBase64String("any:pass-word"u8)}";
        await using Site site = await new Site().StartAsync(settings => settings with { ViewerPassword = Password });

        Assert.Equal(HttpStatusCode.Unauthorized, (await site.Http.GetAsync("/")).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await site.CommandAsync(Scan, basic)).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await site.CommandAsync(Scan, origin: "http://elsewhere.example")).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await site.CommandAsync("{}")).StatusCode);
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await site.CommandAsync(new string(' ', 20_000))).StatusCode);
        site.Http.DefaultRequestHeaders.Add("Authorization", basic);
        Assert.Empty((await site.GetAsync("nodes/tower/commands"))["commands"].AsArray());
    }

    [Fact]
    public async Task A_station_with_no_password_does_not_answer_to_another_sites_name()
    {
        await using Site site = await new Site().StartAsync();
        site.Http.DefaultRequestHeaders.Host = "elsewhere.example";
        Assert.Equal(HttpStatusCode.Forbidden, (await site.Http.GetAsync("nodes")).StatusCode);
    }

    private static X509Certificate2 Issue(string name, X509Certificate2 issuer)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(
            issuer is null ? new X509BasicConstraintsExtension(true, false, 0, true) : names.Build()
        );
        return issuer is null
            ? request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1))
            : request
                .Create(issuer, issuer.NotBefore, issuer.NotAfter, RandomNumberGenerator.GetBytes(8))
                .CopyWithPrivateKey(key);
    }
}
