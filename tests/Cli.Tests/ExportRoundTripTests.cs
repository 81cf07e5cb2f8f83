using System.Text.Json.Nodes;
using CsCheck;
using SnowRadar.Edge.Results;
using SnowRadar.Formats.Clpx;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Cli.Tests;

/// <summary>Over irregular series, every exported value comes back under its own time, frequency and angle.</summary>
public sealed class ExportRoundTripTests : IDisposable
{
    private const int Cases = 25;

    // Prints nothing but the number of values that it found where they belong.
    private const string IndependentReaders = """
        import collections, csv, datetime, glob, json, sys
        import numpy, openpyxl, xarray

        def moment(text): return numpy.datetime64(text.rstrip('Z'), 'ns')
        def places(rows): return collections.Counter((moment(t), float(f), float(a), float(v)) for t, f, a, v in rows)
        keys, found = ('time', 'freq_ghz', 'incidence_deg', 'sigma0_vv_db'), 0
        for folder in glob.glob(sys.argv[1] + '/*'):
            results = json.load(open(folder + '/in.json'))['results']
            wanted = places([each[key] for key in keys] for each in results)
            for rows in json.load(open(folder + '/out.json'))['results'], csv.DictReader(open(folder + '/out.csv')):
                assert places([row[key] for key in keys] for row in rows) == wanted, folder

            book = openpyxl.load_workbook(folder + '/out.xlsx')
            for sheet, names in ('Results', keys), ('Summary', ('Time (UTC)', 'Frequency (GHz)', 'Incidence (deg)', 'sig_vv (dB)')):
                head, *rows = book[sheet].values
                cells = [[row[head.index(name)] for name in names] for row in rows]
                assert places([time.isoformat(), *rest] for time, *rest in cells) == wanted, folder
            assert [row[head.index('sig_vv 90% low (dB)')] for row in rows] == [each['sigma0_vv_low_db'] for each in results]

            season = xarray.open_dataset(folder + '/out.nc')
            assert int(season.sigma0_vv_db.count()) == len(results), folder
            for each in results:
                start = min(moment(other['time']) for other in results if other is each or other.get('scan', 0) == each.get('scan'))
                cell = season.sel(time=start).sel(band=each['freq_ghz']).sel(incidence=each['incidence_deg'])
                here = cell.sigma0_vv_db.values == each['sigma0_vv_db']
                assert here.sum() == 1 and cell.look_time.values[here] == moment(each['time']), (folder, each)
                assert cell.depth_cm.values[here] == each['depth_cm'], (folder, each)
                by_name = season.set_xindex('freq_ghz').sel(time=start, freq_ghz=each['freq_ghz'], incidence=each['incidence_deg'])
                assert (by_name.sigma0_vv_db.values == each['sigma0_vv_db']).sum() == 1, (folder, each)
                found += 1
        print(found)
        """;

    private static readonly DateTimeOffset Start = new(2024, 1, 2, 0, 0, 0, TimeSpan.Zero);

    // Two frequencies share a name, and two names a frequency.
    private static readonly (string Name, double Ghz)[] Bands = [("C", 5.405), ("Ku", 13.5), ("Ku", 17.2), ("Ku2", 17.2)];

    /// <summary>Passes that are days or a second apart, each with any bands and angles, and some at the very same time.</summary>
    private static readonly Gen<JsonObject[]> Seasons = Gen.Select(
        Gen.Select(Gen.Int[0, 12], Gen.Int[0, 2], Gen.Int[0, Bands.Length - 1], Gen.Int[0, 4].Select(step => 11.25 * step)).Array[
            1,
            30
        ],
        Gen.Int[1000, 1001],
        Gen.Bool,
        (looks, stepMs, hasScans) =>
            (hasScans ? looks.DistinctBy(look => (look.Item1, look.Item3, look.Item4)) : looks)
                .Select((look, index) => Result(index, look, stepMs, hasScans))
                .ToArray()
    );

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task In_xarray_openpyxl_and_plain_readers()
    {
        await ExternalProgram.RequirePythonAsync("openpyxl");
        string python = await ExternalProgram.RequirePythonAsync("xarray");
        List<JsonObject[]> seasons = await ExportAsync("out.csv", "out.json", "out.xlsx", "out.nc");

        string found = await Child.RunAsync(python, "-W", "ignore", "-c", IndependentReaders, _folder.Path);

        Assert.Equal($"{seasons.Sum(season => season.Length)}", found);
    }

    [Fact]
    public async Task In_SnowRadars_own_readers()
    {
        foreach ((int index, JsonObject[] season) in (await ExportAsync("out.csv", "out.json", "mdt")).Index())
        {
            IReadOnlyList<ResultRecord> Read(string name) =>
                ResultSource.Open(_folder[$"{index}/{name}"], Assert.Fail).Load().Results;
            string[] Texts(string name) => [.. Read(name).Select(result => MessageJson.ToRow(result).ToJsonString())];
            Assert.Equal(Texts("in.json"), Texts("out.csv"));
            Assert.Equal(Texts("in.json"), Texts("out.json"));

            // An .mdt file has whole seconds.
            Assert.Equal(
                Read("in.json")
                    .Select(result =>
                        (result.Time.Value.ToUnixTimeSeconds(), result.FreqGhz, result.IncidenceDeg, result.Mueller[0][0])
                    )
                    .Order(),
                Directory
                    .GetFiles(_folder[$"{index}/mdt"])
                    .Select(MdtReader.Read)
                    .Select(file =>
                        (
                            file.Time.Value.ToUnixTimeSeconds(),
                            file.Frequencies.Value.CentreGhz,
                            file.IncidenceDeg.Value,
                            file.Average[0][0]
                        )
                    )
                    .Order()
            );
            Assert.Equal(season.Length, Texts("out.csv").Length);
        }
    }

    private static JsonObject Result(int index, (int Pass, int Step, int Band, double Angle) look, int stepMs, bool hasScans)
    {
        (string name, double ghz) = Bands[look.Band];
        JsonObject row = MessageJson.ToRow(
            new ResultRecord
            {
                Id = $"r{index}",
                Time = Start.AddDays(look.Pass * look.Pass).AddMilliseconds(look.Step * stepMs),
                Scan = hasScans ? $"s{look.Pass}" : null,
                Band = name,
                FreqGhz = ghz,
                StartGhz = ghz - 0.25,
                StopGhz = ghz + 0.25,
                IncidenceDeg = look.Angle,
                Sigma0VvDb = -5 - index / 8.0,
                Sigma0VvLowDb = -6 - index / 8.0,
                Mueller =
                [
                    [index + 1, 0, 0, 0],
                    [0, 1, 0, 0],
                    [0, 0, 0.5, 0],
                    [0, 0, 0, 0.5],
                ],
            }
        );
        row["depth_cm"] = 10 * look.Pass;
        return row;
    }

    private async Task<List<JsonObject[]>> ExportAsync(params string[] outputs)
    {
        List<JsonObject[]> seasons = [];
        Property.HoldsFor(Seasons, seasons.Add, Cases);
        foreach ((int index, JsonObject[] season) in seasons.Index())
        {
            string source = _folder.Write(
                $"{index}/in.json",
                new JsonObject { ["results"] = new JsonArray(season) }.ToJsonString()
            );
            foreach (string output in outputs)
                await Snowradar.SucceedAsync(
                    "export",
                    source,
                    "-o",
                    _folder[$"{index}/{output}"],
                    "--as",
                    output == "mdt" ? "mdt" : "auto"
                );
        }
        return seasons;
    }
}
