using System.Text.Json;
using System.Text.Json.Serialization;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Reporting;
using SnowRadar.Formats;
using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Edge.Hosting;

/// <summary>What a node must still know after a restart.</summary>
internal sealed record NodeState(int Version = NodeState.NewestVersion)
{
    public const int NewestVersion = 1;

    public bool IsPaused { get; init; }

    /// <summary>Every slot up to here has a scan or an event.</summary>
    public DateTimeOffset? AccountedUntil { get; init; }

    /// <summary>Set while a scan runs, so that a power cut during it is reported.</summary>
    public string? ScanInProgress { get; init; }

    /// <summary>A scan that was cut short by an orderly stop, which left none of its looks unreported.</summary>
    public string? ReportedScan { get; init; }

    public DateTimeOffset? LastScanTime { get; init; }

    /// <summary>
    /// A schedule given by command, and the one in the settings that it replaced. It lapses when that is edited.
    /// </summary>
    public double? IntervalS { get; init; }
    public string? Cron { get; init; }
    public string? Replaces { get; init; }

    /// <summary>What an operator has asked for. Only this is kept current in the spare, which saves the card a write at each scan.</summary>
    [JsonIgnore]
    public NodeState Orders =>
        this with
        {
            AccountedUntil = null,
            ScanInProgress = null,
            ReportedScan = null,
            LastScanTime = null,
        };
}

/// <summary>Keeps the <see cref="NodeState"/> in one small file. Losing it costs an event, never the scanning.</summary>
internal sealed class NodeMemory
{
    private readonly string _path;
    private readonly IDisk _disk;
    private readonly Journal _journal;
    private bool _isFailing;

    public NodeMemory(string dataFolder, IDisk disk, Journal journal)
    {
        (_path, _disk, _journal) = (Path.Combine(dataFolder, "state.json"), disk, journal);
        try
        {
            string? mended = null;
            State = new SparedFile(_path, disk).Read(
                bytes => SealedJson.Decode(bytes, NodeStateJson.Default.NodeState),
                news => mended = news
            );
            if (mended is not null)
            {
                journal.Say(Severity.Warning, "file_mended", mended);
                Save(State.Orders);
            }
        }
        catch (FileNotFoundException)
        {
            // A new node.
        }
        catch (Exception damage) when (damage is JsonException or IOException)
        {
            journal.Say(
                Severity.Warning,
                "state_lost",
                $"{_path} cannot be read, so a pause or a commanded schedule is forgotten. {damage.Message}"
            );
        }
        if (State.Version > NodeState.NewestVersion)
            throw new InputException("the file was written by a newer snowradar. Update the program.", _path);
    }

    public NodeState State { get; private set; } = new();

    public void Save(NodeState state)
    {
        if (state == State && !_isFailing)
            return;
        bool hasNewOrders = _isFailing || state.Orders != State.Orders;
        State = state;
        try
        {
            byte[] json = SealedJson.Encode(state, NodeStateJson.Default.NodeState);
            if (hasNewOrders)
                new SparedFile(_path, _disk).Write(json);
            else
                _disk.Replace(_path, json);
            _isFailing = false;
        }
        catch (IOException failure)
        {
            if (!_isFailing)
                _journal.Fault("disk", "state_not_saved", $"{_path} cannot be written. {failure.Message}");
            _isFailing = true;
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull
)]
[JsonSerializable(typeof(NodeState))]
internal sealed partial class NodeStateJson : JsonSerializerContext;
