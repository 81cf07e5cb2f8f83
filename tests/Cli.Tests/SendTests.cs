using System.Security.Cryptography;
using SnowRadar.Formats.Settings;
using SnowRadar.Station;
using SnowRadar.Telemetry.Delivery;
using SnowRadar.Telemetry.Mqtt;
using SnowRadar.Telemetry.Storage;

namespace SnowRadar.Cli.Tests;

public class SendTests
{
    /// <summary>The broker's certificate is from a private CA, and for a name that this computer does not have.</summary>
    [Fact]
    public async Task The_stations_own_settings_serve_and_a_fetch_goes_on_from_an_earlier_run()
    {
        using var folder = new TempFolder();
        Issued shown = Issued.Authority("middle", Issued.Authority("root")).Issue("broker", "snow.example");
        string secret = SettingsFile.Quote(folder.Write("password", "word")),
            config = folder.Write(
                "station.toml",
                $"[station]\ndata = 'station'\n[http]\nlisten = '127.0.0.1:0'\n[broker]\nlisten = '127.0.0.1:{Child.FreePort()}'\n"
                    + $"{shown.WriteTo(folder, "broker")}station_password_file = {secret}\n[[node]]\nname = 'tower'\npassword_file = {secret}"
            );
        await using BaseStation station = await BaseStation.StartAsync(
            StationFile.Read(config, null),
            TimeProvider.System,
            _ => { },
            default
        );
        var options = new DeliveryOptions
        {
            Link = new LinkOptions
            {
                Broker = station.Broker,
                Password = new Secret("word"),
                BrokerCertificate = shown.Certificate,
            },
        };
        using var outbox = new Outbox(folder["node"], options);
        using var stop = new CancellationTokenSource();
        Task link = new NodeLink("tower", options, outbox, new Obedient(), TimeProvider.System).RunAsync(_ => { }, stop.Token);
        string partial = folder[$"sweeps.zip.{Convert.ToHexStringLower(SHA256.HashData(Obedient.Sweeps))[..12]}.partial"];
        string[] fetch = ["send", "tower", "fetch", "--config", config, "--scan", "known", "--output", folder["sweeps.zip"]];

        await Snowradar.SucceedAsync("send", "tower", "park", "--config", config);
        File.WriteAllBytes(partial, new byte[150_000]);
        Run spoiled = await Snowradar.RunAsync(fetch);
        File.WriteAllBytes(partial, Obedient.Sweeps[..150_000]);
        Run resumed = await Snowradar.RunAsync(fetch);

        Assert.Contains("arrived damaged", spoiled.Error);
        Assert.Contains("Going on from byte 150000", resumed.Error);
        Assert.Equal(Obedient.Sweeps, File.ReadAllBytes(folder["sweeps.zip"]));
        Assert.False(File.Exists(partial));
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => link);
    }
}
