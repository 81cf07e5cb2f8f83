using System.Numerics;
using SnowRadar.Formats.Sweeps;
using static System.FormattableString;

namespace SnowRadar.Formats.Tests.Sweeps;

/// <summary>Made-up files in the forms that analysers save. In each, S21 is the same echo.</summary>
public sealed class AnalyserFormTests : IDisposable
{
    private const string CitiHead = "CITIFILE A.01.00\n#NA VERSION X\nNAME DATA\nVAR FREQ MAG 12\n",
        CitiSegment = "SEG_LIST_BEGIN\nSEG 5E9 6.1E9 12\nSEG_LIST_END\n";

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["Siglent"] = Siglent("S21", "Smith,Real/Imag", "{re}, {im}"),
        ["Siglent, log"] = Siglent("S21", "Polar,Log/Phase", "{db}, {deg}"),
        ["Siglent, linear"] = Siglent("S21", "Smith,Lin/Phase", "{lin}, {deg}"),
        ["Siglent, two traces"] =
            Siglent("S11", "Smith,Real/Imag", "{im}, {re}") + Siglent("S21", "Smith,Real/Imag", "{re}, {im}"),
        ["Anritsu"] = Lines(
            "MS46000\n!PARAMETER:,S11,S21\nPNT,FREQ1.GHZ,LOGMAG1,PHASE1.DEG,FREQ2.GHZ,LOGMAG2,PHASE2.DEG",
            "{n},{ghz},-9,0,{ghz},{db},{deg}"
        ),
        ["Anritsu, a trace for each part"] = Lines(
            "!PARAMETER: S21 S21\nPNT,FREQ1.MHZ,LINMAG1,FREQ2.MHZ,PHASE2.DEG",
            "{n},{mhz},{lin},{mhz},{deg}"
        ),
        ["Anritsu, reordered"] = Lines(
            "!PARAMETER:,S11,S21\nFREQ1.GHZ,LOGMAG2,PHASE2.DEG,LOGMAG1,PHASE1.DEG",
            "{ghz},{db},{deg},-9,0"
        ),
        ["NanoVNA-App"] = Lines("", "  {hz},  0.3,  0,  {re},  {im}"),
        ["LibreVNA"] = Lines("Frequency,S21_Magnitude,S21_Phase,S21_VSWR,", "{hz},{db},{deg},1.2,"),
        ["PNA, two channels"] =
            Lines("!CSV A.01.01\nBEGIN CH1_DATA\nFreq(Hz),S21 Log Mag(dB)", "{hz},{db}")
            + Lines("END\n\nBEGIN CH2_DATA\nFreq(Hz),S21 Phase(°)", "{hz},{deg}")
            + "END\n",
        ["FieldFox"] = Lines("! DATA Freq,S21,S21\n! FREQ UNIT MHz\n! DATA UNIT Real/Imag\nBEGIN", "{mhz},{re},{im}") + "END\n",
        ["Anritsu, beside a ratio of waves"] = Lines(
            "!PARAMETER:,b1/a1,S21\nPNT,FREQ1.GHZ,LOGMAG1,PHASE1.DEG,FREQ2.GHZ,LOGMAG2,PHASE2.DEG",
            "{n},{ghz},-9,0,{ghz},{db},{deg}"
        ),
        ["PNA, beside a ratio of waves"] = Lines(
            "Freq(Hz),S21(REAL),S21(IMAG),A2/A1(REAL),A2/A1(IMAG)",
            "{hz},{re},{im},{im},{re}"
        ),
        ["in bars"] = Lines("f (GHz),|S21|,S21 (deg)", "{ghz},{lin},{deg}"),
        ["with a memory"] = Lines(
            "freq[Hz];re:Mem2[Trc1]_S21;im:Mem2[Trc1]_S21;re:Trc1_S21;im:Trc1_S21",
            "{hz};{im};{re};{re};{im}"
        ),
        ["in two formats"] = Lines("f (GHz),Trc1 S21 re,Trc1 S21 im,Trc2 S21 dB,Trc2 S21 deg", "{ghz},{re},{im},{db},{deg}"),
        ["a loss"] = Lines("Freq (GHz),S21 Insertion Loss (dB),S21 Phase (deg)", "{ghz},{loss},{deg}"),
        ["CITI"] = Lines($"{CitiHead}DATA S[2,1] RI\n{CitiSegment}BEGIN", "{re},{im}") + "END\n",
        ["CITI, listed"] =
            Lines($"{CitiHead}DATA PORTZ[1] RI\nDATA S[2,1] DBANGLE\nVAR_LIST_BEGIN", "{hz}")
            + Lines("VAR_LIST_END\nBEGIN", "50,0")
            + Lines("END\nBEGIN", "{db}, {deg}")
            + "END\n",
    };

    private readonly TempFolder _folder = new();

    public static MatrixTheoryData<string, string> Files => new(Forms.Keys, Saved.Ways);

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Files))]
    public void Every_form_saved_every_way_gives_the_echo(string form, string way) =>
        AssertEcho(SweepFile.Read(_folder.As(way, "a.csv", Forms[form])));

    [Theory]
    [InlineData("Freq(Hz),S11 SMITH Real(Ohm),S11 SMITH Imag(Ohm)", "{hz},{re},{im}", "an impedance")]
    [InlineData("freq[Hz];re:Trc1_Z11;im:Trc1_Z11", "{hz};{re};{im}", "an impedance")]
    [InlineData("freq_hz,R,X", "{hz},{re},{im}", "an impedance")]
    [InlineData("freq_hz,real,imag", "{hz},5{n},{im}", "like an impedance")]
    [InlineData("freq_hz,Y11 real,Y11 imag", "{hz},{re},{im}", "an admittance")]
    [InlineData("Format,Smith,G+jB\nFrequency,Formatted Data", "{hz},{re},{im}", "an admittance")]
    [InlineData("Format,Smith,R+jX\nFrequency,Real,Imag", "{hz},{re},{im}", "an impedance")]
    [InlineData("freq_hz,Sdd21 re,Sdd21 im", "{hz},{re},{im}", "mixed-mode")]
    [InlineData("freq_hz,S21 (dBm),S21 (deg)", "{hz},{db},{deg}", "a power")]
    [InlineData("freq_hz,|S21|^2 mag,S21 (deg)", "{hz},{lin},{deg}", "a power")]
    [InlineData("freq_hz,S21 real (mU),S21 imag (mU)", "{hz},{re},{im}", "scaled")]
    [InlineData("freq_hz,S21 (dB),S21 phase lag (deg)", "{hz},{db},{deg}", "other sign")]
    [InlineData("Time (ns),S11 real,S11 imag", "{hz},{re},{im}", "a time or a distance")]
    [InlineData("Frequency,S21_Magnitude,S21_Phase", "{hz},{lin},{deg}", "dB or linear")]
    [InlineData("freq_hz,amplitude,phase (deg)", "{hz},{loss},{deg}", "dB or linear")]
    [InlineData("freq_hz,S21 (dB),phase", "{hz},{db},{n}", "degrees or radians")]
    [InlineData("! DATA Freq,S21\n! DATA UNIT dB\nBEGIN", "{hz},{db}", "S21 has no phase")]
    [InlineData("Frequency, Formatted Data, Formatted Data", "{hz},{db},0", "no phase")]
    [InlineData("Freq(Hz),S11,S21", "{hz},{db},{db}", "S11 has no phase")]
    [InlineData("freq_hz,S11 VSWR", "{hz},1.{n}", "no phase")]
    [InlineData("freq_hz,S11 (dB),S21 (dB),S21 (deg)", "{hz},{db},{db},{deg}", "S11 has no phase")]
    [InlineData("", "{hz},{db},{deg},{db},{deg}", "does not say what its columns hold")]
    [InlineData("!PARAMETER:,Z21\nPNT,FREQ1.GHZ,LOGMAG1,PHASE1.DEG", "{n},{ghz},{db},{deg}", "an impedance")]
    [InlineData("freq_hz,Real(kOhm),Imag(kOhm)", "{hz},{re},{im}", "an impedance")]
    [InlineData("freq_hz,S11 Smith Re,S11 Smith Im", "{hz},1.{n},{im}", "like an impedance")]
    [InlineData("freq_hz,S11 Real(S),S11 Imag(S)", "{hz},{re},{im}", "an admittance")]
    [InlineData("freq_hz,Real(mS),Imag(mS)", "{hz},{re},{im}", "an admittance")]
    [InlineData("freq_hz,Inverse Smith Re,Inverse Smith Im", "{hz},{re},{im}", "an admittance")]
    [InlineData("freq_hz,Re(Y),Im(Y)", "{hz},{re},{im}", "an admittance")]
    [InlineData("freq[Hz];re:Trc1_Y-S11;im:Trc1_Y-S11", "{hz};{re};{im}", "an admittance")]
    [InlineData("freq_hz,Real(mV),Imag(mV)", "{hz},{re},{im}", "a voltage")]
    [InlineData("freq_hz,eps_real,eps_imag", "{hz},{re},{im}", "a permittivity")]
    [InlineData("freq_hz,S21 (dB),S21 phase (pi rad)", "{hz},{db},{re}", "neither degrees nor radians")]
    [InlineData("freq_hz,10log|S21|,S21 (deg)", "{hz},{db},{deg}", "scaled")]
    [InlineData("freq_hz,S21 (0.1 dB),S21 (deg)", "{hz},{db},{deg}", "scaled")]
    [InlineData("Frequency,My trace_Magnitude,My trace_Phase", "{hz},{lin},{deg}", "dB or linear")]
    public void Another_quantity_is_refused_by_name(string head, string point, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => SweepFile.Read(_folder.Write("a.csv", Lines(head, point)))).Message
        );

    [Theory]
    [InlineData("S[2,1] RI", "Z[2,1] RI", "not a measured S-parameter")]
    [InlineData("MAG 12", "MAG 13", "declares 13")]
    [InlineData("VAR FREQ", "VAR POWER", "sweeps 'POWER'")]
    [InlineData("\nEND\n", "\n", "saved completely")]
    [InlineData(CitiSegment, "", "lists no frequencies")]
    public void A_faulty_CITI_file_is_refused_with_its_cause(string usual, string wrong, string expected) =>
        Assert.Contains(
            expected,
            Assert
                .Throws<InputException>(() => SweepFile.Read(_folder.Write("a.cti", Forms["CITI"].Replace(usual, wrong))))
                .Message
        );

    [Fact]
    public void One_trace_can_be_chosen_from_among_others_that_cannot_be_used()
    {
        string path = _folder.Write(
            "a.csv",
            Lines("f (GHz),S11 (dB),S22 re,S22 im", "1{ghz},{db},{im},{re}") + Lines("f (GHz),S21 re,S21 im", "{ghz},{re},{im}")
        );

        SweepData sweep = SweepFile.Read(path, new SweepChoice("S21"));

        AssertEcho(sweep);
        Assert.Contains("S21 is taken from column 'S21 re' and column 'S21 im' as real and imaginary", sweep.Notes[0]);
        Assert.Contains("S22 has other frequencies", sweep.Notes[1]);
        Assert.Contains("no phase", Assert.Throws<InputException>(() => SweepFile.Read(path, new SweepChoice("S11"))).Message);
    }

    [Fact]
    public void Of_two_different_traces_of_one_parameter_neither_passes_for_it() =>
        Assert.Equal(
            "S21.1, S21.2",
            SweepFile
                .Read(_folder.Write("a.csv", Siglent("S21", "Real/Imag", "{re},{im}") + Siglent("S21", "Real/Imag", "{im},{re}")))
                .Names
        );

    [Fact]
    public void A_trace_with_no_name_is_said_to_have_none() =>
        Assert.Contains(
            "names no parameter",
            Assert.Single(SweepFile.Read(_folder.Write("a.csv", Lines("", "{hz},{re},{im}"))).Notes)
        );

    [Fact]
    public void The_user_can_name_the_columns() =>
        AssertEcho(
            SweepFile.Read(
                _folder.Write("a.csv", Lines("a,b,c,d", "{mhz},7,{db},{deg}")),
                new SweepChoice(Headings: ["freq_mhz", "", "s21_db", "s21_deg"])
            )
        );

    [Theory]
    [InlineData("Siglent, two traces")]
    [InlineData("Anritsu")]
    [InlineData("FieldFox")]
    [InlineData("LibreVNA")]
    [InlineData("NanoVNA-App")]
    [InlineData("PNA, two channels")]
    [InlineData("CITI")]
    [InlineData("CITI, listed")]
    public void Damage_never_crashes_the_reader(string form) =>
        Saved.Fuzz("a.csv", Forms[form], path => SweepFile.Read(path), rounds: 400);

    private static Complex Echo(int index) => Complex.FromPolarCoordinates(0.1 + 0.01 * index, 1.1 * index - 3);

    private static void AssertEcho(SweepData sweep)
    {
        SweepParameter s21 = sweep.Find("S21");
        Assert.Equal((5e9, 1e8, 12), (Math.Round(sweep.StartHz), Math.Round(sweep.StepHz), sweep.Points));
        Assert.All(
            Enumerable.Range(0, 12),
            i => Assert.InRange((Echo(i) - new Complex(s21.Re[i], s21.Im[i])).Magnitude, 0, 1e-6)
        );
    }

    private static string Siglent(string parameter, string format, string values) =>
        Lines(
            $"Machine Module SVA1000\nMeas Type,{parameter}\nStart Frequency,+5E+09\nFormat,{format}\n\nTrace "
                + "Data\nFrequency,Formatted Data",
            "{hz}," + values
        );

    private static string Lines(string head, string point) =>
        head + "\n" + string.Concat(Enumerable.Range(0, 12).Select(index => Filled(point, index) + "\n"));

    private static string Filled(string point, int index)
    {
        Complex echo = Echo(index);
        (string Name, double Value)[] values =
        [
            ("n", index + 1),
            ("hz", 5e9 + 1e8 * index),
            ("mhz", 5000 + 100 * index),
            ("ghz", (50 + index) / 10.0),
            ("re", echo.Real),
            ("im", echo.Imaginary),
            ("lin", echo.Magnitude),
            ("db", 20 * Math.Log10(echo.Magnitude)),
            ("loss", -20 * Math.Log10(echo.Magnitude)),
            ("deg", double.RadiansToDegrees(echo.Phase)),
        ];
        return values.Aggregate(point, (text, each) => text.Replace($"{{{each.Name}}}", Invariant($"{each.Value}")));
    }
}
