using System.Text.Json;
using System.Text.Json.Nodes;
using SnowRadar.Formats;
using SnowRadar.Formats.Tables;
using SnowRadar.Telemetry.Messages;
using static System.FormattableString;

namespace SnowRadar.Edge.Results;

/// <summary>Makes results of another instrument's table. A band with no known frequency gets 0 GHz.</summary>
internal static class TableResults
{
    /// <summary>The band of a table that names neither a band nor a frequency.</summary>
    public const string Unnamed = "unnamed";

    public static List<ResultRecord> Read(DataTable table, TableOptions options, Action<string> warn)
    {
        IReadOnlyList<Sigma0Row> all = Sigma0Table.Read(table, options);
        List<Sigma0Row> rows = [.. all.Where(row => row.Values.Count > 0)];
        if (rows.Find(row => row.IncidenceDeg is null) is { } without)
        {
            if (rows.TrueForAll(row => row.IncidenceDeg is null))
                throw NoIncidence(table, without);
            int leftOut = rows.RemoveAll(row => row.IncidenceDeg is null);
            warn($"{table.File}:{without.Line}: {leftOut} rows have no incidence, and are left out.");
        }
        if (table.Rows.Count - rows.DistinctBy(row => row.Line).Count() is > 0 and int empty)
            options.Tell?.Invoke($"{table.File}: {empty} of {table.Rows.Count} lines give no σ⁰.");
        if (rows.Exists(row => row.Time is not null) && rows.Find(row => row.Time is null) is { } undated)
            warn($"{table.File}:{undated.Line}: {rows.Count(row => row.Time is null)} rows have no time, though others do.");

        Dictionary<double, double> nominal = NominalAngles.Of(rows);
        HashSet<double> gathered = [.. nominal.Where(each => each.Key != each.Value).Select(each => each.Value)];
        if (gathered.Count > 0)
        {
            string angles = string.Join(", ", gathered.Order().Take(30).Select(angle => Invariant($"{angle}°")));
            options.Tell?.Invoke(
                $"{table.File}: angles near {angles} are taken as those. Each is kept as measured_incidence_deg."
            );
        }

        List<List<Sigma0Row>> looks = Looks(rows, nominal);
        HashSet<string> byPolarisation = KeysThatDifferWithinALook(looks);
        bool isWide = all.Count > table.Rows.Count;
        return
        [
            .. looks
                .GroupBy(look => look[0].Line)
                .SelectMany(line =>
                    line.Select(
                        (look, index) =>
                        {
                            double measuredDeg = look[0].IncidenceDeg!.Value;
                            return ToResult(
                                look,
                                isWide ? Invariant($"line-{line.Key}-{index + 1}") : Invariant($"line-{line.Key}"),
                                nominal[measuredDeg]
                            ) with
                            {
                                MeasuredIncidenceDeg = gathered.Contains(nominal[measuredDeg]) ? measuredDeg : null,
                                OtherKeys = OthersOf(look, byPolarisation),
                            };
                        }
                    )
                ),
        ];
    }

    public static string NameOf(double? freqGhz) => freqGhz is null ? Unnamed : Invariant($"{freqGhz} GHz");

    private static InputException NoIncidence(DataTable table, Sigma0Row row)
    {
        string unclear = table.FindColumn("angle", "elevation", "theta", "tilt", "zenith") is { } column
            ? $" {Formats.Text.Wording.Quoted(table.Header![column])} may be another angle."
            : "";
        return new InputException(
            $"this row has no incidence.{unclear} Name its column with --column NAME=incidence_deg, mark it in the names with "
                + "--column 'VV_*=VV_*deg', or give --incidence-deg.",
            table.File,
            row.Line
        );
    }

    /// <summary>Rows that each name a polarisation become one look. A polarisation that comes again starts another.</summary>
    private static List<List<Sigma0Row>> Looks(List<Sigma0Row> rows, Dictionary<double, double> nominal)
    {
        Dictionary<
            (double, string?, double?, DateTimeOffset?),
            (List<List<Sigma0Row>> Looks, Dictionary<string, int> Seen)
        > places = [];
        List<List<Sigma0Row>> looks = [];
        foreach (Sigma0Row row in rows)
        {
            if (!row.IsOnePolarisation)
            {
                looks.Add([row]);
                continue;
            }
            var key = (nominal[row.IncidenceDeg!.Value], row.Band, row.FreqGhz, row.Time);
            if (!places.TryGetValue(key, out var place))
                places[key] = place = ([], []);
            int repeat = place.Seen.GetValueOrDefault(row.Values[0].Polarisation);
            place.Seen[row.Values[0].Polarisation] = repeat + 1;
            if (repeat == place.Looks.Count)
            {
                looks.Add([]);
                place.Looks.Add(looks[^1]);
            }
            place.Looks[repeat].Add(row);
        }
        return looks;
    }

    private static HashSet<string> KeysThatDifferWithinALook(List<List<Sigma0Row>> looks) =>
        [
            .. looks
                .Where(look => look.Count > 1)
                .SelectMany(look => look.SelectMany(row => row.Others).Distinct().CountBy(pair => pair.Key))
                .Where(key => key.Value > 1)
                .Select(key => key.Key),
        ];

    private static ResultRecord ToResult(List<Sigma0Row> look, string id, double incidenceDeg)
    {
        Sigma0Row first = look[0];
        Sigma0Value? In(string polarisation) =>
            look.SelectMany(row => row.Values).FirstOrDefault(value => value.Polarisation == polarisation);
        (Sigma0Value? vv, Sigma0Value? hh, Sigma0Value? vh, Sigma0Value? hv) = (In("vv"), In("hh"), In("vh"), In("hv"));
        return new ResultRecord
        {
            Id = id,
            Time = first.Time,
            Band = first.Band ?? NameOf(first.FreqGhz),
            FreqGhz = first.FreqGhz ?? 0,
            StartGhz = first.FreqGhz ?? 0,
            StopGhz = first.FreqGhz ?? 0,
            IncidenceDeg = incidenceDeg,
            Flags = [.. look.SelectMany(row => row.Flags).Distinct().Where(Flag.Explanations.ContainsKey)],
            Sigma0VvDb = vv?.Db,
            Sigma0VvLowDb = vv?.LowDb,
            Sigma0VvHighDb = vv?.HighDb,
            Sigma0HhDb = hh?.Db,
            Sigma0HhLowDb = hh?.LowDb,
            Sigma0HhHighDb = hh?.HighDb,
            Sigma0VhDb = vh?.Db,
            Sigma0VhLowDb = vh?.LowDb,
            Sigma0VhHighDb = vh?.HighDb,
            Sigma0HvDb = hv?.Db,
            Sigma0HvLowDb = hv?.LowDb,
            Sigma0HvHighDb = hv?.HighDb,
        };
    }

    private static Dictionary<string, JsonElement>? OthersOf(List<Sigma0Row> look, HashSet<string> byPolarisation)
    {
        JsonObject others = [];
        foreach (Sigma0Row row in look)
        {
            foreach ((string key, object value) in row.Others)
                others[byPolarisation.Contains(key) ? $"{key}_{row.Values[0].Polarisation}" : key] = value is double number
                    ? JsonValue.Create(number)
                    : JsonValue.Create((string)value);
        }
        return others.Count == 0
            ? null
            : JsonElement.Parse(others.ToJsonString()).EnumerateObject().ToDictionary(each => each.Name, each => each.Value);
    }
}
