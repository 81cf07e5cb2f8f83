using SnowRadar.Telemetry.Messages;

namespace SnowRadar.Station.Trends;

/// <summary>Echo against range and time, on one range grid.</summary>
/// <param name="Columns">The time, gaps, flags and tracked surface of each column.</param>
/// <param name="StartM">The near edge of the first cell.</param>
/// <param name="LevelsDb">For each column, the strongest level in each cell; null where its profile does not reach.</param>
internal sealed record Echogram(TrendTable Columns, double StartM, double StepM, float?[][] LevelsDb)
{
    private const int MostCells = 240;

    public static Echogram Of(Trend trend, IReadOnlyList<ProfileRecord> profiles)
    {
        ProfileRecord[] usable = [.. profiles.Where(IsUsable)];
        if (usable.Length == 0)
            return new Echogram(new TrendTable(trend), 0, 0, [.. profiles.Select(_ => Array.Empty<float?>())]);

        double startM = usable.Min(NearEdgeM),
            depthM = usable.Max(FarEdgeM) - startM;
        double stepM = Math.Max(usable.Min(profile => profile.StepM), depthM / MostCells);
        int cells = Math.Max(1, (int)Math.Ceiling(depthM / stepM - 1e-6));
        return new Echogram(
            new TrendTable(trend),
            startM,
            stepM,
            [.. profiles.Select(profile => Regrid(profile, startM, stepM, cells))]
        );
    }

    private static bool IsUsable(ProfileRecord profile) =>
        profile is { StepM: > 1e-6 and < 1e6, StartM: > -1e6 and < 1e6, LevelsDb.Length: > 0 };

    private static double NearEdgeM(ProfileRecord profile) => profile.StartM - profile.StepM / 2;

    private static double FarEdgeM(ProfileRecord profile) => NearEdgeM(profile) + profile.StepM * profile.LevelsDb.Length;

    private static float?[] Regrid(ProfileRecord profile, double startM, double stepM, int cells)
    {
        var column = new float?[cells];
        if (!IsUsable(profile))
            return column;

        // A cell takes the levels whose centres fall in it, or the nearest one if the profile is the coarser.
        double first = (startM - profile.StartM) / profile.StepM,
            levelsPerCell = stepM / profile.StepM;
        for (int cell = 0; cell < cells; cell++)
        {
            double near = first + cell * levelsPerCell;
            int from = (int)Math.Ceiling(near),
                to = (int)Math.Ceiling(near + levelsPerCell) - 1;
            if (to < from)
                from = to = (int)Math.Round(near + levelsPerCell / 2);
            for (int i = Math.Max(from, 0); i <= Math.Min(to, profile.LevelsDb.Length - 1); i++)
                column[cell] = Math.Max(profile.LevelsDb[i], column[cell] ?? float.MinValue);
        }
        return column;
    }
}
