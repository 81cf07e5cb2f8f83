using System.Numerics;
using CsCheck;
using SnowRadar.Formats.Sweeps;
using static System.FormattableString;

namespace SnowRadar.Formats.Tests.Sweeps;

public sealed class SweepFileTests : IDisposable
{
    private static readonly Dictionary<string, (string Name, string Text)> Layouts = new()
    {
        ["RI"] = ("a.s1p", Lines("! vendor\n# GHz S RI R 50", (f, s) => $"{f} {s.Real} {s.Imaginary} ! note")),
        ["MA by default"] = ("a.s1p", Lines("#", (f, s) => $"{f}\t{s.Magnitude}\t{Degrees(s)}")),
        ["DB in MHz"] = ("a.txt", Lines("# MHz S DB R 50\n# Hz S RI", (f, s) => $"{f * 1e3} {Db(s)} {Degrees(s)}")),
        ["decimal commas"] = ("a.s1p", Lines("# GHz S RI R 50.0", (f, s) => $"{f} {s.Real} {s.Imaginary}").Replace('.', ',')),
        ["Fortran"] = ("a.s1p", "# GHz S RI\n" + Lines("", (f, s) => $"{f:E9} {s.Real:E9} {s.Imaginary:E9}").Replace('E', 'D')),
        ["descending"] = (
            "a.s1p",
            "# GHz S RI\n" + string.Join('\n', Lines("", (f, s) => $"{f} {s.Real} {s.Imaginary}").Split('\n').Reverse())
        ),
        ["version 2"] = (
            "a.ts",
            Lines(
                "[Version] 2.0\n# GHz S RI\n[Number of Ports] 1\n[Reference]\n50\n[Number of Frequencies] 12\n[Network Data]",
                (f, s) => $"{f}\n{s.Real} {s.Imaginary}"
            ) + "[End]\n"
        ),
        ["CSV"] = ("a.csv", Lines("freq_ghz,s11_re,s11_im", (f, s) => $"{f},{s.Real},{s.Imaginary}")),
        ["Keysight"] = (
            "a.csv",
            Lines("!CSV A.01.01\nBEGIN CH1_DATA\nFreq(Hz),S11(DB),S11(DEG)", (f, s) => $"{f * 1e9},{Db(s)},{Degrees(s)}")
                + "END\n"
        ),
        ["Rohde"] = (
            "a.csv",
            Lines("# Version 1\nfreq[Hz];re:Trc1_S11;im:Trc1_S11;", (f, s) => $"{f * 1e9};{s.Real};{s.Imaginary};")
                .Replace('.', ',')
        ),
        ["quoted"] = (
            "a.csv",
            Lines("\"Frequency (MHz)\",\"Magnitude\",\"Phase (rad)\"", (f, s) => $"\"{f * 1e3}\",\"{s.Magnitude}\",\"{s.Phase}\"")
                .Replace('.', ',')
        ),
        ["units row"] = (
            "a.tsv",
            Lines("Points\t12\nFrequency\tLevel\tAngle\nGHz\tdB\tdeg", (f, s) => $"{f}\t{Db(s)}\t{Degrees(s)}")
        ),
        ["bare"] = ("a.dat", Lines("", (f, s) => $"  {f * 1e9}   {s.Real}   {s.Imaginary}")),
    };

    private readonly TempFolder _folder = new();

    public static MatrixTheoryData<string, string> Files => new(Layouts.Keys, Saved.Ways);

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Files))]
    public void Every_layout_saved_every_way_gives_the_same_sweep(string layout, string way)
    {
        SweepData sweep = SweepFile.Read(_folder.As(way, Layouts[layout].Name, Layouts[layout].Text));

        Assert.Equal((12, "S11"), (sweep.Points, sweep.Names));
        Assert.Equal(5.25e9, sweep.StartHz, 1e-3);
        Assert.Equal(0.125e9, sweep.StepHz, 1e-3);
        for (int i = 0; i < 12; i++)
            Assert.InRange((Sample(i) - new Complex(sweep.Parameters[0].Re[i], sweep.Parameters[0].Im[i])).Magnitude, 0, 1e-7);
    }

    [Theory]
    [InlineData("########\nSite 3\n########\n")]
    [InlineData("# 2003-02-19\n")]
    [InlineData("# Site 3, February\n#\n")]
    [InlineData("[Site 3] February\n")]
    public void A_title_that_looks_like_an_option_line_is_passed_over(string title)
    {
        string points = string.Concat(Enumerable.Range(1, 11).Select(mhz => $"{mhz} -0.5 0.25\n"));

        SweepData sweep = SweepFile.Read(_folder.Write("a.s1p", $"{title}# MHz S RI R 50\n{points}"));

        Assert.Equal((1e6, -0.5f, 0.25f), (sweep.StartHz, sweep.Parameters[0].Re[0], sweep.Parameters[0].Im[0]));
    }

    [Theory]
    [InlineData("a.s2p", "# Hz S RI", "11 0 21 0 12 0 22 0", "5 0.7 0.6 69 0.4", "S11=11 S12=12 S21=21 S22=22")]
    [InlineData(
        "a.ts",
        "# Hz S RI\n[Number of Ports] 2\n[Two-Port Data Order] 12_21\n[Network Data]",
        "11 0 12 0 21 0 22 0",
        "[Noise Data]\n5 1 1 1 1",
        "S11=11 S12=12 S21=21 S22=22"
    )]
    [InlineData(
        "a.s3p",
        "# Hz S RI",
        "11 0 12 0 13 0\n21 0 22 0 23 0\n31 0 32 0 33 0",
        "",
        "S11=11 S12=12 S13=13 S21=21 S22=22 S23=23 S31=31 S32=32 S33=33"
    )]
    [InlineData(
        "a.ts",
        "# Hz S RI\n[Number of Ports] 3\n[Matrix Format] Lower\n[Network Data]",
        "11 0\n21 0 22 0\n31 0 32 0 33 0",
        "",
        "S11=11 S12=21 S13=31 S21=21 S22=22 S23=32 S31=31 S32=32 S33=33"
    )]
    [InlineData("a.csv", "f_hz vv_i vv_q hv_i hv_q", "11 0 21 0", "", "S11=11 S21=21")]
    public void Each_number_goes_to_its_parameter(string name, string head, string values, string tail, string expected)
    {
        SweepData sweep = SweepFile.Read(_folder.Write(name, Lines(head, (f, _) => $"{f * 1e9} {values}") + tail));
        Assert.Equal(
            expected,
            string.Join(' ', sweep.Parameters.Select(parameter => Invariant($"{parameter.Name}={parameter.Re[11]}")))
        );
    }

    [Theory]
    [InlineData("RI", " S RI", " Z RI", "a.s1p:2: the file holds Z parameters")]
    [InlineData("RI", "5.5 ", "5.53 ", "uneven frequency steps")]
    [InlineData("RI", "5.5 ", "5.5 NaN ", "a.s1p:5: 'NaN' is not a finite number")]
    [InlineData("RI", "5.5 ", "5.5 1 ", "a.s1p:5: a point of a 1-port file has 3 numbers")]
    [InlineData("RI", "# GHz", "! GHz", "no option line")]
    [InlineData("RI", "\n6", "\n!6", "too few points: the sweep has 6")]
    [InlineData("version 2", "] 12", "] 13", "declares 13 frequencies but holds 12")]
    [InlineData("CSV", "freq_ghz", "freq", "has no unit")]
    [InlineData("CSV", "s11_im", "other", "needs a real and an imaginary part")]
    [InlineData("CSV", "5.5,", "5,5,", "a.csv:4: the row has more cells than the header")]
    [InlineData("quoted", "Phase (rad)", "Phase", "may be in degrees or radians")]
    public void A_faulty_or_ambiguous_file_is_refused_with_its_cause(
        string layout,
        string usual,
        string wrong,
        string expected
    ) =>
        Assert.Contains(
            expected,
            Assert
                .Throws<InputException>(() =>
                    SweepFile.Read(_folder.Write(Layouts[layout].Name, Layouts[layout].Text.Replace(usual, wrong)))
                )
                .Message
        );

    [Fact]
    public void What_is_written_is_read_back_bit_for_bit() =>
        Property.HoldsFor(
            Gen.Select(Gen.Float[-1e6f, 1e6f].Array[11, 60], Gen.Int[1, 10_000_000], Gen.Bool),
            input =>
            {
                (float[] values, int stepHz, bool isTwoPort) = input;
                var sweep = new SweepData(
                    1e9,
                    stepHz,
                    [new(isTwoPort ? "S21" : "S11", values, [.. values.Select(value => value * 1e-9f)])]
                );
                using (StreamWriter file = File.CreateText(_folder["b" + TouchstoneWriter.ExtensionOf(sweep)]))
                    TouchstoneWriter.Write(file, sweep);

                SweepData read = SweepFile.Read(_folder["b" + TouchstoneWriter.ExtensionOf(sweep)]);

                Assert.Equal(stepHz, read.StepHz);
                Assert.Equal(values, read.Find(sweep.Names).Re);
                Assert.Equal(sweep.Parameters[0].Im, read.Find(sweep.Names).Im);
            }
        );

    [Theory]
    [InlineData("RI")]
    [InlineData("version 2")]
    [InlineData("Keysight")]
    [InlineData("quoted")]
    [InlineData("units row")]
    public void Damage_never_crashes_the_reader_or_gives_a_sample_that_is_not_finite(string layout) =>
        Saved.Fuzz(
            Layouts[layout].Name,
            Layouts[layout].Text,
            path =>
                Assert.All(
                    SweepFile.Read(path).Parameters.SelectMany(parameter => parameter.Re.Concat(parameter.Im)),
                    value => Assert.True(float.IsFinite(value))
                )
        );

    [Fact]
    public void A_huge_file_is_refused_without_being_read()
    {
        using (FileStream file = File.Create(_folder["huge.s1p"]))
            file.SetLength(1L << 32);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(
            "larger than the limit",
            Assert.Throws<InputException>(() => SweepFile.Read(_folder["huge.s1p"])).Message
        );
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    private static Complex Sample(int index) => Complex.FromPolarCoordinates(0.1 + 0.01 * index, 1.1 * index - 3);

    private static double Db(Complex sample) => 20 * Math.Log10(sample.Magnitude);

    private static double Degrees(Complex sample) => double.RadiansToDegrees(sample.Phase);

    private static string Lines(string head, Func<double, Complex, FormattableString> line) =>
        head + "\n" + string.Concat(Enumerable.Range(0, 12).Select(i => Invariant(line(5.25 + 0.125 * i, Sample(i))) + "\n"));
}
