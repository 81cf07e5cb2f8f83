using System.Text;
using SnowRadar.Cli.Nodes;
using SnowRadar.Edge.Hosting;
using SnowRadar.Formats;
using SnowRadar.Station;

namespace SnowRadar.Cli.Tests;

public sealed class SettingsAsSavedTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string, string, string> Ways =>
        new()
        {
            { "utf-8", "\r\n", "" },
            { "utf-16", "\r\n", "Col du Lautaret, été\n\n" },
            { "utf-16BE", "\n \n", "" },
            { "latin1", "\r", "# Névé\nSite 3; 2003\n" },
        };

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Ways))]
    public void A_node_reads_the_same(string encoding, string ending, string title)
    {
        string text = File.ReadAllText(Repository.PathOf("hardware/profiles/bench.toml"))
            .Replace("height_m = 6.0", "HEIGHT_M\t=\t6,5")
            .Replace("start_ghz = 13.0\n", "start_ghz = 1.3D+01\n")
            .Replace("incidence_deg = [25, 45]", "incidence_deg\u00A0=\u00A0[25,\u00A045]")
            .Replace("[scan]", "[Scan]");

        NodeSettings node = NodeFile.Read(Save(title + text, encoding, ending)).Node;

        Assert.Equal(("bench", 6.5, 13e9), (node.Name, node.Radars[1].Processing.HeightM, node.Radars[1].Grid.StartHz));
        Assert.Equal([25, 45], node.Scan.Looks.Select(look => look.IncidenceDeg));
    }

    [Theory, MemberData(nameof(Ways))]
    public void A_station_reads_the_same(string encoding, string ending, string title)
    {
        string text =
            File.ReadAllText(Repository.PathOf("hardware/profiles/station.toml"))
            + "BATTERY_LOW_V = 11,8\n[station]\ndata = \"données\\new site\"\n";

        StationSettings station = StationFile.Read(Save(title + text, encoding, ending), null);

        Assert.Equal(
            (11.8, 8080, _folder["données/new site"]),
            (station.Alerts.BatteryLowV, station.Http.Port, station.DataFolder)
        );
    }

    [Theory]
    [InlineData("\n", "a.toml: the file is empty.")]
    [InlineData("version = \"1\"", "a.toml:1: version must be a whole number of at least 1, without quotes")]
    public void A_station_does_not_fall_back_on_its_defaults(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => StationFile.Read(Save(text, "utf-8", "\n"), null)).Message);

    private string Save(string text, string encoding, string ending)
    {
        File.WriteAllText(_folder["a.toml"], text.Replace("\n", ending), Encoding.GetEncoding(encoding));
        return _folder["a.toml"];
    }
}
