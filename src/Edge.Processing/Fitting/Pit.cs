using System.Text.Json;
using SnowRadar.Formats;
using SnowRadar.Formats.Tables;
using SnowRadar.Physics;
using SnowRadar.Physics.Snowpacks;
using static System.FormattableString;

namespace SnowRadar.Edge.Fitting;

/// <summary>A pit as the snowpack model takes it.</summary>
/// <param name="Layers">From the top down.</param>
/// <param name="Caveats">What had to be assumed.</param>
public sealed record Pit(IReadOnlyList<PitLayer> Layers, IReadOnlyList<Caveat> Caveats)
{
    private const double UsualTemperatureC = -15;

    /// <param name="path">The table's file, for errors.</param>
    /// <param name="polydispersity">For layers that have a specific surface area and no polydispersity.</param>
    /// <param name="temperatureC">For layers that have none.</param>
    public static Pit From(PitTable table, string path, double? polydispersity = null, double? temperatureC = null)
    {
        PitLayer LayerOf(PitRow row)
        {
            try
            {
                double lengthM =
                    row.CorrelationLengthM
                    ?? PitLayer.CorrelationLengthOf(
                        row.SsaM2Kg!.Value,
                        row.DensityKgM3,
                        row.Polydispersity ?? polydispersity ?? PitLayer.UsualPolydispersity
                    );
                return new PitLayer(
                    row.ThicknessM,
                    row.DensityKgM3,
                    lengthM,
                    row.TemperatureC ?? temperatureC ?? UsualTemperatureC
                );
            }
            catch (ImpossibleInputException refusal)
            {
                string name = JsonNamingPolicy.SnakeCaseLower.ConvertName(refusal.ParamName!);
                throw new InputException($"{name} {refusal.Requirement} Is its unit right?", path, row.Line);
            }
        }

        List<Caveat> caveats = [];
        if (polydispersity is null && table.Layers.Any(row => row is { SsaM2Kg: not null, Polydispersity: null }))
            caveats.Add(
                new(
                    "polydispersity_assumed",
                    Invariant(
                        $"K was taken as {PitLayer.UsualPolydispersity}. Depth hoar has 1.2 to 1.9, and echoes 9 to 15 dB more."
                    )
                )
            );
        if (temperatureC is null && table.Layers.Any(row => row.TemperatureC is null))
            caveats.Add(
                new("temperature_assumed", Invariant($"Layers with no temperature were taken to be at {UsualTemperatureC} °C."))
            );
        return new Pit([.. table.Layers.Select(LayerOf)], caveats);
    }
}
