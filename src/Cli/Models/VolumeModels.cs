using SnowRadar.Formats;
using SnowRadar.Formats.Tables;
using SnowRadar.Physics;
using SnowRadar.Physics.Volumes;
using static SnowRadar.Physics.Decibels;

namespace SnowRadar.Cli.Models;

/// <summary>From flags to the models of a snowpack, and from their results to rows.</summary>
internal static class VolumeModels
{
    public static NearRangeBaumgartner2002 Geometry(Inputs inputs) =>
        new(
            inputs["range-m"],
            inputs.Optional("incidence-deg") ?? 0,
            inputs.Optional("beamwidth-deg") ?? 0,
            inputs.Optional("snow-permittivity") ?? 1
        );

    public static Answer NearRange(Inputs inputs)
    {
        if (inputs.Optional("extinction-per-m") is null == inputs.Optional("delta-db") is null)
            throw new InputException("give either --extinction-per-m or --delta-db.");
        NearRangeBaumgartner2002 geometry = Geometry(inputs);
        double extinctionPerM = inputs.Optional("extinction-per-m") ?? geometry.ExtinctionPerM(inputs["delta-db"]),
            deltaDb = geometry.DeltaDb(extinctionPerM);
        return new Answer
        {
            ["extinction_per_m"] = extinctionPerM,
            ["delta_db"] = deltaDb,
            ["two_way_penetration_m"] = NearRangeBaumgartner2002.TwoWayPenetrationM(extinctionPerM),
            ["sigma0_far_db"] = inputs.Optional("sigma0-db") - deltaDb,
        }.Doubting(geometry.Validity);
    }

    public static Answer Volume(Inputs inputs)
    {
        double freqGhz = inputs["freq-ghz"];
        GrainsRayleigh1871 grains = inputs.Grains(freqGhz);
        IReadOnlyList<SnowLayer> layers = Layers(inputs);
        PackEcho echo = AttemaUlaby1978.Echo(
            grains,
            layers,
            inputs["incidence-deg"],
            inputs.GroundSigma0,
            inputs.DeviationFactor
        );
        VolumeCoefficients? snow = layers is [var only] ? grains.Coefficients(only.GrainRadiusM, only.DensityKgM3) : null;
        return new Answer
        {
            ["sigma0_db"] = FromPower(echo.Sigma0),
            ["volume_sigma0_db"] = FromPower(echo.VolumeSigma0),
            ["attenuated_ground_sigma0_db"] = FromPower(echo.GroundSigma0),
            ["extinction_per_m"] = snow?.ExtinctionPerM,
            ["backscatter_per_m"] = snow?.BackscatterPerM,
            ["penetration_path_m"] = 1 / snow?.ExtinctionPerM,
            ["effective_depth_m"] = echo.EffectiveDepthM,
            ["normalised_depth"] = echo.OpticalDepth,
            ["deviation_factor_db"] = FromPower(inputs.DeviationFactor),
            ["ice_real"] = inputs.Ice(freqGhz).Real,
            ["ice_loss"] = -inputs.Ice(freqGhz).Imaginary,
        }.Doubting(echo.Caveats, inputs.IceValidity(freqGhz));
    }

    public static Answer Burial(Inputs inputs)
    {
        var radar = new BurialYurchak2009(
            inputs["height-m"],
            inputs["beamwidth-deg"],
            inputs["incidence-deg"],
            inputs["pulse-ns"]
        );
        Burial burial = radar.In(
            inputs["depth-m"],
            inputs.Optional("extinction-per-m") ?? 0,
            inputs.Optional("snow-permittivity") ?? 1.5
        );
        return new Answer
        {
            Row = { ["burial"] = Answer.Word(burial.Extent), ["mode"] = Answer.Word(burial.Mode) },
            ["burial_depth_m"] = burial.DepthM,
            ["flattened_burial_depth_m"] = burial.FlattenedDepthM,
            ["flat_earth_burial_depth_m"] = burial.FlatEarthDepthM,
            ["nadir_burial_depth_m"] = burial.NadirDepthM,
            ["radial_length_m"] = burial.RadialLengthM,
            ["radial_room_m"] = burial.RadialRoomM,
        }.Doubting(radar.Validity);
    }

    public static Answer Pulse(Inputs inputs)
    {
        double echo = ShortPulseYurchak2009.RelativeEcho(inputs["path-m"], inputs["pulse-rms-m"], inputs["extinction-per-m"]);
        return new Answer { ["relative_echo"] = echo, ["relative_echo_db"] = FromPower(echo) };
    }

    private static IReadOnlyList<SnowLayer> Layers(Inputs inputs)
    {
        if (inputs.Text("layers") is { } path)
            return ReadLayers(DataTable.Read(path));
        var pack = new SnowLayer(inputs["depth-m"], inputs["grain-radius-m"], inputs["density-kg-m3"]);
        return inputs.Optional("growth-m2-per-year") is { } growth
            ? GrainGrowthAlley1982.Layers(pack, growth, inputs["annual-layer-m"])
            : [pack];
    }

    private static List<SnowLayer> ReadLayers(DataTable table)
    {
        double Read(TextRow row, params string[] names)
        {
            int column =
                table.FindColumn(names)
                ?? throw table.Error(table.Header, "layers need the columns depth_m, grain_radius_m and density_kg_m3.");
            IReadOnlyList<string> words = table.WordsOf(column);
            return table.Number(row, column)
                * (
                    words.Contains("g") ? 1000
                    : words.Contains("mm") ? 1e-3
                    : words.Contains("cm") ? 1e-2
                    : 1
                );
        }
        return
        [
            .. table.Rows.Select(row =>
            {
                try
                {
                    table.RequireAligned(row);
                    return new SnowLayer(Read(row, "thickness", "depth"), Read(row, "radius"), Read(row, "density"));
                }
                catch (ImpossibleInputException refusal)
                {
                    throw table.Error(row, $"{ModelFlags.NameOf(refusal).Replace('-', '_')} {refusal.Requirement}");
                }
            }),
        ];
    }
}
