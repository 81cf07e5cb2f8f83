using SnowRadar.Formats.Tables;

namespace SnowRadar.Formats.Tests.Tables;

public sealed class PitTableTests : IDisposable
{
    private const string Plain =
        "thickness_m,density_kg_m3,correlation_length_m,temperature_c\n0.2,150,0.0001,-10\n0.5,280,0.00025,-5\n";

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Ways => [.. Saved.Ways];

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Ways))]
    public void It_is_read_however_it_was_saved(string way) => AssertIsThePit(_folder.As(way, "pit.csv", Plain));

    [Theory]
    [InlineData("Thickness (cm);Density (g/cm³);Corr. length (µm);Temperature (°C)\n20;0,15;100;-10\n50;0,28;250;-5\n")]
    [InlineData("T [K],p_ex [mm],rho [kg m-3],layer thickness in mm\n263.15,0.1,150,200\n268.15,0.25,280,500\n")]
    [InlineData("top_cm,bottom_cm,density,density_std,lex_mm,temp_f,type\n50,0,280,9,0.25,23,DH\n70,50,150,7,0.1,14,RG\n")]
    [InlineData(
        "depth top (m),depth bottom (m),density,corr_length_mm,temp,air temp\n0,0.2,150,0.1,-10,-20\n0.2,0.7,280,0.25,-5,-20\n"
    )]
    [InlineData("thickness_m,density,corr_length_m,temp_c\nm,,m,\n0.2,150,0.0001,-10\n0.5,280,0.00025,-5\n")]
    public void Headings_give_the_units_and_the_order(string text) => AssertIsThePit(_folder.Write("pit.csv", text));

    [Fact]
    public void A_layer_may_have_either_measure_of_its_grains() =>
        Assert.Equal(
            [(0.0001, null, null), (null, 12, 1.5)],
            PitTable
                .Read(
                    _folder.Write(
                        "pit.csv",
                        "thickness_m,density,corr_length_mm,SSA (cm2/g),polydispersity\n0.2,150,0.1,300,\n0.5,280,,120,1.5\n"
                    )
                )
                .Layers.Select(row => (row.CorrelationLengthM, row.SsaM2Kg, row.Polydispersity))
        );

    [Theory]
    [InlineData("thickness,density,lex_mm\n20,150,0.1\n", "names no unit")]
    [InlineData("thickness (ft),density,lex_mm\n2,150,0.1\n", "not a unit")]
    [InlineData("thickness_m,density,SSA (1/mm)\n2,150,20\n", "m2/kg")]
    [InlineData("depth_m,density,lex_mm\n0.2,150,0.1\n", "thickness_m")]
    [InlineData("thickness_m,density,grain_size_mm\n0.2,150,1\n", "ssa_m2_kg")]
    [InlineData("thickness_m,density,rho,lex_mm\n0.2,150,160,0.1\n", "Keep one")]
    [InlineData("top_cm,bottom_cm,density,lex_mm\n70,50,150,0.1\n40,0,280,0.2\n", "gap")]
    [InlineData("height_cm,thickness_cm,density,lex_mm\n50,50,280,0.2\n70,20,150,0.1\n", "top down")]
    [InlineData("thickness_m,density,lex_mm\n0.2,150,0.1\n0.5,280,\n", "no correlation length")]
    public void What_would_need_a_guess_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => PitTable.Read(_folder.Write("pit.csv", text))).Message);

    [Fact]
    public void Damage_never_crashes_the_reader() => Saved.Fuzz("pit.csv", Plain, path => PitTable.Read(path));

    private static void AssertIsThePit(string path) =>
        Assert.Equal(
            [(0.2, 150, 0.0001, -10), (0.5, 280, 0.00025, -5)],
            PitTable
                .Read(path)
                .Layers.Select(row =>
                    (Math.Round(row.ThicknessM, 9), row.DensityKgM3, row.CorrelationLengthM.Value, row.TemperatureC.Value)
                )
        );
}
