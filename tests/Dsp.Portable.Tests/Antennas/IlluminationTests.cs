using SnowRadar.Dsp.Antennas;
using SnowRadar.Dsp.Tests.Scenes;

namespace SnowRadar.Dsp.Tests.Antennas;

public class IlluminationTests
{
    [Theory]
    [InlineData(11.3, 20, 2.5)]
    [InlineData(11.3, 55, 12)]
    [InlineData(2, 0, 40)]
    [InlineData(2, 25, 35)]
    public void A_Gaussian_beam_matches_the_sum_over_the_ground(double heightM, double incidenceDeg, double beamwidthDeg)
    {
        double expected = 4 * Math.PI * Ground.Surface(heightM, incidenceDeg, beamwidthDeg, 1).Powers.Sum();
        double cosine = Math.Cos(double.DegreesToRadians(incidenceDeg));
        var beam = new GaussianBeam(new FrequencyTable(beamwidthDeg));

        Assert.Equal(
            Samples.Db(expected),
            Samples.Db(beam.Illumination(1e9) / (beam.Spreading(heightM / cosine) * cosine)),
            0.005
        );
    }

    [Fact]
    public void A_coarse_table_of_a_Gaussian_beam_gives_its_solid_angle_between_two_frequencies()
    {
        double[] angles = [0, 2, 4, 6, 8, 12, 20];
        double[] Cut(double widthDeg) => [.. angles.Select(angle => 17 - 12.0412 * angle * angle / (widthDeg * widthDeg))];
        var beam = new MeasuredBeam([1e9, 2e9], [angles, angles], [Cut(8), Cut(4)]);

        double narrowBeam = Math.PI * Math.Pow(double.DegreesToRadians(6), 2) / (8 * Math.Log(2));
        Assert.Equal(Samples.Db(narrowBeam), Samples.Db(beam.Illumination(1.5e9)), 0.015);
    }

    [Fact]
    public void A_plane_wave_has_its_ellipse_and_its_reach()
    {
        var antenna = new PlaneWaveAntenna(new FrequencyTable([2e9, 18e9], [0.9, 0.7]), new FrequencyTable(1));

        Assert.Equal(Math.PI * 0.8 / 4, antenna.Illumination(10e9), 1e-12);
        Assert.True(antenna.Reaches(3e9, 4.9));
        Assert.False(antenna.Reaches(3e9, 5.1));
    }
}
