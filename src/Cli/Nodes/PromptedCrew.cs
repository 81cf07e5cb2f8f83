using System.CommandLine;
using SnowRadar.Cli.Printing;
using SnowRadar.Edge.Calibrating;
using SnowRadar.Edge.Radars;
using SnowRadar.Formats;
using static System.FormattableString;

namespace SnowRadar.Cli.Nodes;

/// <summary>Someone at the terminal, who moves the target and presses Enter.</summary>
internal sealed class PromptedCrew(ParseResult parse, RadarSettings radar, CancellationToken cancellation) : ICalibrationCrew
{
    public Task PlaceAsync(TargetPlace place)
    {
        if (place.Pointing is { IncidenceDeg: var incidenceDeg })
        {
            (double outM, double downM) = (
                place.RangeM * double.SinPi(incidenceDeg / 180),
                place.RangeM * double.CosPi(incidenceDeg / 180)
            );
            Announce(
                Invariant(
                    $"The next place is {outM:0.00} m out from the antenna and {radar.Processing.HeightM - downM:0.00} m above its foot."
                )
            );
        }

        return AskAsync(
            Invariant(
                $"Radar {radar.Name}: put the target on boresight at {place.RangeM} m, step out of the beam, and press Enter."
            )
        );
    }

    public Task RemoveAsync() => AskAsync("Take the target away but leave its support, step out of the beam, and press Enter.");

    public void Announce(string text) => Printer.Progress(parse, text);

    private async Task AskAsync(string prompt)
    {
        Announce(prompt);
        if (await Task.Run(Console.ReadLine, cancellation).WaitAsync(cancellation) is null)
            throw new InputException("calibrate needs someone to press Enter, and its input has ended.");
    }
}
