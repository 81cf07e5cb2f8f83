using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace SnowRadar.Cli.Tests;

/// <summary>A demo's data folder: six scans, in the node's archive and at the station.</summary>
public sealed class DemoData : IAsyncLifetime
{
    internal TempFolder Folder { get; } = new();

    internal JsonObject[] Results { get; private set; }

    public async ValueTask InitializeAsync() =>
        Results = await Snowradar.RowsAsync("demo", "--scans", "6", "--data", Folder.Path);

    public ValueTask DisposeAsync()
    {
        Folder.Dispose();
        return default;
    }
}

public sealed class ProductTests(DemoData demo) : IClassFixture<DemoData>, IDisposable
{
    private static readonly string Ku = Snowradar.Case("ku-quadpol/campaign.toml");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Reprocess_and_process_on_an_export_give_what_the_station_received()
    {
        await Snowradar.SucceedAsync("export", demo.Folder["node"], "--output", _folder["raw"]);

        Assert.Equal(36, demo.Results.Length);
        Assert.Equal(Texts(demo.Results), Texts(await Snowradar.RowsAsync("reprocess", "--data", demo.Folder["node"])));
        Assert.Equal(Texts(demo.Results), Texts(await Snowradar.RowsAsync("process", _folder["raw/campaign.toml"])));
    }

    [Fact]
    public async Task One_damaged_record_does_not_stop_reprocessing()
    {
        _folder.Copy(demo.Folder["node"]);
        string file = Directory.GetFiles(_folder["archive"]).Single();
        byte[] bytes = File.ReadAllBytes(file);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(file, bytes);

        Run run = await Snowradar.RunAsync("reprocess", "--data", _folder.Path, "--format", "json");

        Assert.Equal((1, 34), (run.ExitCode, JsonNode.Parse(run.Output)["results"].AsArray().Count));
        Assert.Contains("skipped look", run.Error);
    }

    [Fact]
    public async Task Mdt_files_hold_a_matrix_for_each_frequency_and_inspect_checks_their_summary()
    {
        await Snowradar.SucceedAsync("export", Ku, "--as", "mdt", "-o", _folder["a"]);
        await Snowradar.SucceedAsync("export", demo.Folder["station"], "--as", "mdt", "-o", _folder["b"]);
        var file = Formats.Clpx.MdtReader.Read(_folder["a/Ku.mdt"]);

        Assert.Equal((351, 25), (file.Spectrum.Count, file.Spectrum[0].Number));
        Assert.Equal(-10.05, 10 * Math.Log10(4 * Math.PI * file.Spectrum.Average(each => each.Matrix[0][0])), 0.05);
        Assert.Empty(Formats.Clpx.MdtReader.Read(_folder["b/Ku_low01010000.mdt"]).Spectrum);
        Assert.Equal("", (await Snowradar.RunAsync("inspect", _folder["a/Ku.mdt"])).Error);

        Run run = await Snowradar.RunAsync(
            "inspect",
            _folder.Write("c.mdt", File.ReadAllText(_folder["a/Ku.mdt"]).Replace("cop\n-10.", "cop\n-11."))
        );
        Assert.Contains("the summary line says sig_vv = -11.0", run.Error);
    }

    [Fact]
    public async Task NetCDF_and_the_workbook_have_each_scans_snow()
    {
        await ExternalProgram.RequirePythonAsync("openpyxl");
        string python = await ExternalProgram.RequirePythonAsync("xarray");
        using (var store = new Station.Storage.StationStore(_folder["station"], TimeProvider.System))
            store.Add([
                Snowy.Dry(30, 30, withinMm: 9),
                Snowy.Dry(30),
                Snowy.Wet(31),
                Snowy.Unanchored(32) with
                {
                    Flags = ["swe_disagrees"],
                },
            ]);
        await Snowradar.SucceedAsync("export", _folder["station"], "-o", _folder["a.nc"]);
        await Snowradar.SucceedAsync("export", _folder["station"], "-o", _folder["a.xlsx"]);

        string seen = await Child.RunAsync(
            python,
            "-c",
            $"""
            import openpyxl, warnings, xarray
            warnings.filterwarnings('ignore', 'invalid value encountered in cast')  # Older xarray, of any missing time
            season = xarray.open_dataset('{_folder["a.nc"]}')
            for key in 'snow_water_equivalent_low_mm', 'swe_day_change_mm', 'swe_day_change_mm_doubts', 'wet_snow':
                print(season['headline_' + key].values.tolist())
            print(str(season['headline_swe_since'].values[2])[:10])
            sheet = dict((column[0], column[1:]) for column in zip(*openpyxl.load_workbook('{_folder["a.xlsx"]}')['Snow'].values))
            for heading in 'Water equivalent: 90% low', 'Change in 24 hours (mm)', 'Dry or wet':
                print(sheet[heading])
            """
        );

        Assert.Equal(
            """
            [125.0, nan, nan]
            [24.0, nan, 24.0]
            ['', '', 'swe_disagrees']
            [0.0, 1.0, 0.0]
            2025-11-01
            (125, None, None)
            (24, None, 24)
            ('dry', 'wet', 'dry')
            """,
            seen
        );
    }

    [Fact]
    public async Task NetCDF_and_the_workbook_open_in_independent_readers()
    {
        await ExternalProgram.RequirePythonAsync("openpyxl");
        string python = await ExternalProgram.RequirePythonAsync("netCDF4");
        await Snowradar.SucceedAsync("export", demo.Folder["station"], "-o", _folder["a.nc"]);
        await Snowradar.SucceedAsync("export", Snowradar.Case("uwb-plane-wave/campaign.toml"), "-o", _folder["b.nc"]);
        await Snowradar.SucceedAsync(
            "export",
            _folder.Write("t.csv", "band,freq_ghz,angle,vv\n=1+1,5,20,-9.5\n"),
            "-o",
            _folder["a.xlsx"]
        );

        string seen = await Child.RunAsync(
            python,
            "-c",
            $"""
            import netCDF4, openpyxl
            a, b = netCDF4.Dataset('{_folder["a.nc"]}'), netCDF4.Dataset('{_folder["b.nc"]}')
            vv = a['sigma0_vv_db']
            print(a.Conventions, vv.dimensions, vv.shape, vv.units, vv.ancillary_variables, vv[5, 1, 2], a['band_name'][1], a['settings_hash'][0, 0, 0])
            print(str(netCDF4.num2date(a['time'][0], a['time'].units))[:10], a['snow_density_kg_m3'][0, 0, 1], a['snow_density_kg_m3'].units, a['snow_density_kg_m3'].standard_name)
            print(b['flags'].flag_meanings.split()[list(b['flags'].flag_masks).index(b['flags'][0, 0, 0])])
            row = openpyxl.load_workbook('{_folder["a.xlsx"]}')['Summary'][2]
            print(row[2].value, row[2].data_type, row[5].value)
            """
        );

        JsonObject last = demo.Results[^1];
        Assert.Equal(
            "CF-1.8 ('time', 'band', 'incidence') (6, 2, 3) dB sigma0_vv_low_db sigma0_vv_high_db flags "
                + $"{(double)last["sigma0_vv_db"]:0.0##} demo-tower/tower/Ku-high {last["settings_hash"]}\n"
                + "2026-01-01 -- kg m-3 surface_snow_density\nfew_looks\n=1+1 s -9.5",
            seen
        );
    }

    [Fact]
    public async Task NetCDF_keeps_flags_apart_when_there_are_more_than_a_number_has_bits()
    {
        string python = await ExternalProgram.RequirePythonAsync("netCDF4");
        JsonObject row = Telemetry.Messages.MessageJson.ToRow(Made.Result(0) with { Flags = ["f2", "f33", "newer"] });
        using (FileStream file = File.Create(_folder["a.nc"]))
            Formats.Products.NetCdfProduct.Write(file, [row], Enumerable.Range(0, 40).Select(number => $"f{number}"), "test");

        string seen = await Child.RunAsync(
            python,
            "-c",
            $"""
            import netCDF4
            a = netCDF4.Dataset('{_folder["a.nc"]}')
            print(*[name for flags in map(a.variables.get, a['sigma0_vv_db'].ancillary_variables.split())
                for name, mask in zip(flags.flag_meanings.split(), flags.flag_masks) if flags[0, 0, 0] & mask])
            """
        );

        Assert.Equal("f2 f33 other", seen);
    }

    [Fact]
    public async Task Fit_takes_a_models_table_a_season_or_sweeps()
    {
        JsonObject[] curve = await Snowradar.RowsAsync(
            "model",
            "surface",
            "--freq-ghz",
            "5.3,13.4",
            "--incidence-deg",
            "10:50:10",
            "--rms-height-m",
            "0.001",
            "--correlation-length-m",
            "0.022",
            "--permittivity",
            "3.38+0.22j",
            "--plot",
            _folder["a.svg"]
        );
        string table = _folder.Write(
            "t.csv",
            "freq;angle;VV;HH\n"
                + string.Concat(
                    curve.Select(row => $"{row["freq_ghz"]};{row["incidence_deg"]};{row["incoherent_vv_db"]};99999\n")
                )
        );
        Assert.Equal(
            4,
            XDocument
                .Load(_folder["a.svg"])
                .Descendants()
                .Count(each => each.Name.LocalName == "text" && each.Value.StartsWith("incoherent_", StringComparison.Ordinal))
        );

        JsonObject[] roughness = await Snowradar.RowsAsync(
            "fit",
            "surface",
            table,
            "--permittivity",
            "3.38-0.22j",
            "--error-db",
            "0.3"
        );
        Assert.Equal([0.001, 0.022], roughness.Select(row => Math.Round((double)row["value"], 5)));

        // The demo's snow starts 0.35 m deep with a permittivity of 1.4, which is 216 kg/m³.
        Assert.All(
            await Snowradar.RowsAsync("fit", "nadir", demo.Folder["node"]),
            row =>
                Assert.InRange(
                    0.35 * 216,
                    (double)row["snow_water_equivalent_low_mm"],
                    (double)row["snow_water_equivalent_high_mm"]
                )
        );
        Assert.Equal(
            "rayleigh",
            (string)(await Snowradar.RowsAsync("fit", "stare", Snowradar.Case("l-quadpol/campaign.toml")))[0]["distribution"]
        );
        Assert.Equal(
            0.0505,
            (double)
                (
                    await Snowradar.RowsAsync(
                        "fit",
                        "extinction",
                        "--range-m",
                        "2.18",
                        "--ground-db",
                        "-23.6",
                        "--satellite-db",
                        "-15.4"
                    )
                )[0]["value"],
            0.0004
        );
        Assert.Equal(
            4,
            (double)
                (
                    await Snowradar.RowsAsync(
                        "fit",
                        "beamwidth",
                        _folder.Write("p.csv", "angle,echo (dB)\n-2,-6.0206\n-1,-1.505\n0,0\n1,-1.505\n2,-6.0206\n")
                    )
                )[0]["value"],
            0.001
        );
    }

    [Fact]
    public async Task A_transect_layers_and_a_measured_pattern_are_read_from_tables()
    {
        JsonObject[] depths = await Snowradar.RowsAsync(
            "model",
            "depth",
            "--transect",
            _folder.Write("t.csv", "distance,sigma0\n0,-13.0103\n5,-10.1\n"),
            "--saturation-db",
            "-10",
            "--incidence-deg",
            "0"
        );
        Assert.Equal(Math.Log(2) / 2, (double)depths[0]["normalised_depth"], 1e-5);
        Assert.Equal("at_least", (string)depths[1]["verdict"]);

        string layers = _folder.Write("l.csv", "depth (cm),grain radius (mm),density\n50,0.5,250\n70,0.5,250\n");
        Assert.Equal(
            -7.222,
            (double)
                (
                    await Snowradar.RowsAsync(
                        "model",
                        "volume",
                        "--layers",
                        layers,
                        "--freq-ghz",
                        "15.5",
                        "--incidence-deg",
                        "35",
                        "--ice-permittivity",
                        "3.15-0.00099j"
                    )
                )[0]["sigma0_db"],
            0.001
        );

        _folder.Copy(Snowradar.Case("firn-c-band"));
        _folder.Write(
            "beam.csv",
            "angle_deg,gain_db\n"
                + string.Concat(Enumerable.Range(-15, 31).Select(angle => $"{angle},{20 - 12.0412 * angle * angle / 36}\n"))
        );
        _folder.Write(
            "campaign.toml",
            File.ReadAllText(_folder["campaign.toml"])
                .Replace("\"gaussian\"\nbeamwidth_deg = 6.0", "\"pattern\"\npattern_file = \"beam.csv\"")
        );
        Assert.Equal(-23.61, (double)(await Snowradar.RowsAsync("process", _folder["campaign.toml"]))[0]["sigma0_vv_db"], 0.02);
    }

    private static IEnumerable<string> Texts(JsonObject[] rows) => rows.Select(row => row.ToJsonString());
}
