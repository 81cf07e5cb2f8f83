using SnowRadar.Formats.Clpx;

namespace SnowRadar.Formats.Tests.Clpx;

public sealed class MdtTests : IDisposable
{
    private static readonly string Sample = File.ReadAllText(
        Repository.PathOf("tests/Cli.Tests/Samples/cases/models/Ku02191349.mdt")
    );

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Ways => [.. Saved.Ways, "tabs", "decimal commas", "Fortran"];

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Ways))]
    public void The_user_guides_sample_is_read_however_it_was_saved(string way)
    {
        string text = way switch
        {
            "tabs" => Sample.Replace(' ', '\t'),
            "decimal commas" => Sample.Replace('.', ','),
            "Fortran" => Sample.Replace("E-0", "D-0").Replace(" -", "-"),
            _ => Sample,
        };

        MdtFile file = MdtReader.Read(_folder.As(way, "a.mdt", text));

        Assert.Equal("KU02191349", file.Stem.ToUpperInvariant());
        Assert.Equal((11.3, 20, 100, 15.25), (file.HeightM, file.IncidenceDeg, file.Spots, file.Frequencies.Value.StartGhz));
        Assert.Equal([-1.485124E-04, -2.276916E-04, -1.093896E-03, 5.027399E-03], file.Average[3]);
    }

    [Fact]
    public void What_is_written_is_read_back()
    {
        MdtFile file = MdtReader.Read(_folder.Write("a.mdt", Sample));
        file = file with
        {
            Spectrum = [(25, file.Average), (26, file.Average)],
            Summary = [1, 2, 3, 4, 0.5, -6, 7],
            Comment = "two\nlines",
        };
        using (StreamWriter text = File.CreateText(_folder["b.mdt"]))
            MdtWriter.Write(text, file, "b.mdt");

        Assert.Equivalent(file with { Comment = "two lines" }, MdtReader.Read(_folder["b.mdt"]), strict: true);
    }

    [Fact]
    public void A_file_that_was_cut_short_is_refused() =>
        Assert.Contains(
            "needs 16 numbers, and has 14",
            Assert
                .Throws<InputException>(() =>
                    MdtReader.Read(_folder.Write("a.mdt", Sample[..Sample.IndexOf("-1.0938", StringComparison.Ordinal)]))
                )
                .Message
        );

    [Fact]
    public void Damage_never_crashes_the_reader() => Saved.Fuzz("a.mdt", Sample, path => MdtReader.Read(path));
}
