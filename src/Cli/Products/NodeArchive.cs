using System.CommandLine;
using SnowRadar.Cli.Printing;
using SnowRadar.Edge.Archive;
using SnowRadar.Edge.Processing;
using SnowRadar.Formats;
using SnowRadar.Station.Storage;

namespace SnowRadar.Cli.Products;

/// <summary>
/// The looks that a command's flags choose from a node's archive, with progress and a warning for each that is skipped.
/// </summary>
internal sealed class NodeArchive
{
    private readonly ParseResult _parse;
    private readonly string _folder;
    private readonly ArchiveReader _reader;

    public NodeArchive(ParseResult parse, string dataFolder)
    {
        (_parse, _folder) = (parse, dataFolder);
        string inside = ArchiveSettings.FolderIn(dataFolder);
        _reader = new ArchiveReader(Directory.Exists(inside) ? inside : dataFolder, RealDisk.Instance, Warn);
        if (!_reader.Exists)
            throw new InputException("there is no archive here. Name a node's data folder.", dataFolder);
    }

    public bool HadTrouble { get; private set; }

    public void Warn(string message)
    {
        HadTrouble = true;
        Printer.Warn(_parse, message);
    }

    /// <param name="finish">Runs while the processor still holds the look.</param>
    public IEnumerable<T> Process<T>(
        Reprocessor reprocessor,
        Func<LookOutput, RadarProcessor, T> finish,
        CancellationToken cancellation
    ) => reprocessor.Process(Read(), finish, cancellation, _reader.Recycle);

    public IEnumerable<ArchivedLook> Read()
    {
        (RecordFilter filter, var progress) = (Selection.Of(_parse), new ProgressMeter(_parse));
        bool isAnyFound = false;
        foreach (ArchivedLook look in _reader.Read(stamp => filter.Takes(stamp.Time, stamp.Node, stamp.Radar, stamp.Scan)))
        {
            progress.Report($"{100 * _reader.Progress:0}% of the archive done.");
            isAnyFound = true;
            yield return look;
        }

        if (!isAnyFound && !HadTrouble)
            throw new InputException("no look in the archive matches.", _folder);
    }
}
