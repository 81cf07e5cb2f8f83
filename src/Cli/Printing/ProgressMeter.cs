using System.CommandLine;
using System.Diagnostics;

namespace SnowRadar.Cli.Printing;

/// <summary>Says how far long work has come, every few seconds. Short work says nothing.</summary>
internal sealed class ProgressMeter(ParseResult parse)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private long _lastSaid = Stopwatch.GetTimestamp();

    public void Report(FormattableString progress)
    {
        if (Stopwatch.GetElapsedTime(_lastSaid) < Interval)
            return;
        _lastSaid = Stopwatch.GetTimestamp();
        Printer.Progress(parse, FormattableString.Invariant(progress));
    }
}
