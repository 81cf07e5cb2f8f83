using SnowRadar.Formats.Settings;

namespace SnowRadar.Formats.Tests.Settings;

public class SettingsFileTests
{
    private enum Area
    {
        Spherical,
        PlaneWave,
    }

    private static SettingsTable Parse(string toml) => SettingsFile.Parse(toml, "site.toml");

    private static string Refusal(Action read) => Assert.Throws<InputException>(read).Message;

    [Fact]
    public void Reads_every_kind_of_value_in_any_letter_case()
    {
        SettingsTable root = Parse(
            """
            version = 1
            [Site]
            HEIGHT_M = 11.3   # above the ground
            area = "Plane_Wave"
            address = 0x44
            heated = TRUE
            since = 2003-02-19T13:49:00-07:00
            every = "1 h 30 min"
            [[radar]]
            antenna.beamwidth_deg = [[15.25, 2.55], [15.75, 2.45D0]]
            [[radar.band]]
            name = "Ku"
            [[radar]]
            band = [{ name = "L" }, { name = 'C' }]
            """
        );

        SettingsTable site = root.Table("site");
        Assert.Equal(11.3, site.Number("height_m", 0, 100));
        Assert.Equal(7, site.Number("absent", 0, 100, fallback: 7));
        Assert.Equal(Area.PlaneWave, site.Choice<Area>("area"));
        Assert.Equal(68, site.WholeNumber("address", 0, 127));
        Assert.True(site.Boolean("heated", false));
        Assert.Equal(new DateTimeOffset(2003, 2, 19, 20, 49, 0, TimeSpan.Zero), site.OptionalTime("since"));
        Assert.Equal(TimeSpan.FromMinutes(90), site.Duration("every", TimeSpan.Zero, TimeSpan.FromDays(1)));
        Assert.Equal(
            [
                [15.25, 2.55],
                [15.75, 2.45],
            ],
            root.Tables("radar")[0].Table("antenna").NumberRows("beamwidth_deg", 2)
        );
        Assert.Equal(
            ["Ku", "L C"],
            root.Tables("radar").Select(radar => string.Join(' ', radar.Tables("band").Select(band => band.Text("name"))))
        );
        root.RejectUnknownKeys();
    }

    [Theory]
    [InlineData("11,3", 11.3)]
    [InlineData("0,305 # a foot", 0.305)]
    [InlineData("1.13D+01", 11.3)]
    [InlineData(".5", 0.5)]
    [InlineData("1_000", 1000)]
    [InlineData("-2e-7", -2e-7)]
    public void Reads_numbers_as_people_write_them(string written, double expected) =>
        Assert.Equal(expected, Parse($"x = {written}").Number("x", -1, 1e4));

    [Theory]
    [InlineData("\n\nx = 120", "site.toml:3: x must be a number from 0 to 90 deg, not 120.")]
    [InlineData("x = nan", "site.toml:1: x must be a number from 0 to 90 deg, not nan.")]
    [InlineData("x = \"20\"", "without quotes")]
    [InlineData("x = 1,275", "Write 1.275 or 1275.")]
    [InlineData("x = [20,5, 30,5]", "decimal commas")]
    [InlineData("# a\nx = 20 deg\n", "site.toml:2: 'x = 20 deg' is not valid TOML")]
    [InlineData("x = 1\nX = 2", "site.toml:2: 'X' is already set on line 1.")]
    [InlineData("[a]\n[a]", "site.toml:2: [a] appears twice")]
    [InlineData("x = \"open\n", "site.toml:1: the closing quote")]
    [InlineData("x = “20”", "straight quotes")]
    [InlineData("version = 2", "site.toml:1: the file is of version 2")]
    [InlineData("", "site.toml: 'x' is missing at the top level. It must be a number from 0 to 90 deg.")]
    [InlineData("x = [[[[[[[[[[[[[[[[[[[[", "nested more than 16 deep")]
    public void Names_the_line_and_what_would_be_right(string toml, string expected) =>
        Assert.Contains(expected, Refusal(() => Parse(toml).Number("x", 0, 90, "deg")));

    [Fact]
    public void Points_at_a_misspelt_key_whether_it_is_required_or_not()
    {
        SettingsTable root = Parse("[[look]]\n[[look]]\nincidense_deg = 20");
        foreach (SettingsTable look in root.Tables("look"))
            look.OptionalNumber("incidence_deg", 0, 90);

        Assert.Equal(
            "site.toml:3: unknown key 'incidense_deg' in [look]. Did you mean 'incidence_deg'?",
            Refusal(root.RejectUnknownKeys)
        );
        Assert.StartsWith(
            "site.toml:3: 'incidence_deg' is missing",
            Refusal(() => root.Tables("look")[1].Number("incidence_deg", 0, 90))
        );
    }

    [Theory]
    [InlineData(@"""Névé 1/new/test.s2p""")]
    [InlineData(@"""Névé 1\new\test.s2p""")]
    [InlineData(@"""Névé 1\\new\\test.s2p""")]
    [InlineData(@""".\Névé 1\NEW\Test.S2P""")]
    [InlineData(@"'névé 1\new\test.s2p'")]
    public void Finds_a_file_by_a_path_written_on_Windows(string written)
    {
        using var folder = new TempFolder();
        folder.Write("Névé 1/new/test.s2p", "the sweep");

        Assert.Equal(
            "the sweep",
            File.ReadAllText(SettingsFile.Read(folder.Write("c.toml", $"file = {written}")).ExistingFile("file"))
        );
    }

    [Fact]
    public void Expands_patterns_in_natural_order_and_refuses_one_that_matches_nothing()
    {
        using var folder = new TempFolder();
        foreach (string name in new[] { "spot10.s2p", "spot2.S2P", "spot1.s2p", "._spot1.s2p", "notes.txt" })
            folder.Write($"i20/{name}", "");
        SettingsTable root = SettingsFile.Read(folder.Write("c.toml", "a = \"I20\\*.s2p\"\nb = [\"i20/spot1.s2p\",\n\"i30/*\"]"));

        Assert.Equal(["spot1.s2p", "spot2.S2P", "spot10.s2p"], root.Files("a").Select(Path.GetFileName));
        Assert.Contains("c.toml:3: b: no file matches 'i30/*'", Refusal(() => root.Files("b")));
    }

    [Theory]
    [InlineData("C:\\new \"snow\" # [x] = 1,5")]
    [InlineData("two\nlines\t\u007f σ⁰ ❄")]
    [InlineData("")]
    public void Quoted_text_reads_back_unchanged(string text) =>
        Assert.Equal(text, Parse($"x = {SettingsFile.Quote(text)}").Text("x"));
}
