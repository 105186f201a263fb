using System.Drawing;
using static Desca.Tests.Describing;

namespace Desca.Tests;

public class InvarianceTests
{
    /// <summary>Whole counts from 0 to 200, with a flat block and a clipped one.</summary>
    private static readonly GrayImage Counts = TestImages.From(70, 50, (x, y) =>
        x < 25 && y < 25 ? 40 : MathF.Round(Math.Min(260 * TestImages.Scene(1)(x, y), 200)));

    [Theory]
    [InlineData(1 / 255.0, 0)]
    [InlineData(-1 / 255.0, 1)]
    [InlineData(1 / 65535.0, 30000 / 65535.0)]
    [InlineData(0.1, 290)]
    [InlineData(-1e30, 0)]
    [InlineData(1e-30, 1e-29)]
    public void GainAndOffsetChangeNothing(double gain, double offset)
    {
        foreach (DescaOptions options in new[] { DescaOptions.Default, DescaOptions.Extended, DescaOptions.Compact })
        {
            var extractor = new DescaExtractor(options);
            AssertClose(extractor.Dense(Counts), extractor.Dense(Counts.Map(f => (float)(gain * f + offset))), extractor.Length);
        }
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(float.MinValue)]
    public void AHotPixelOrANoDataMarkerFarAwayChangesNothing(float value)
    {
        GrayImage faint = TestImages.Textured(100, 8).Map(f => 0.01f + f / 1000);
        GrayImage hot = TestImages.From(100, 8, (x, y) => x == 99 && y == 0 ? value : faint[x, y]);
        Point[] points = [new(10, 4), new(40, 4)];

        foreach (DescaExtractor extractor in new DescaExtractor[] { new(), new(DescaOptions.Compact) })
        {
            AssertClose(extractor.At(faint, points), extractor.At(hot, points), extractor.Length);
        }
    }

    [Theory]
    [MemberData(nameof(PresetNames), MemberType = typeof(Describing))]
    public void FlatAndExtremeImagesGiveFiniteValues(string preset)
    {
        Func<int, int, float>[] images =
        [
            (_, _) => 0, (_, _) => 1, (_, _) => 0.3f, (_, _) => float.NaN, (x, _) => x < 9 ? 0 : 1,
            (x, y) => x * y % 3 * float.Epsilon,
            (x, y) => (x * y % 3 - 1) * float.MaxValue, (x, y) => x == y ? float.PositiveInfinity : x * 65535,
        ];
        var extractor = new DescaExtractor(Preset(preset));

        Assert.All(
            images, pixel => Assert.True(Array.TrueForAll(extractor.Dense(TestImages.From(19, 11, pixel)), float.IsFinite)));
    }

    [Theory]
    [InlineData("paper", 8)]
    [InlineData("default", 30)]
    [InlineData("extended", 33)]
    [InlineData("compact", 33)]
    public void NoPixelBeyondTheStatedReachCounts(string preset, int reach)
    {
        GrayImage image = TestImages.Textured(81, 81);
        GrayImage framed =
            TestImages.From(81, 81, (x, y) => Math.Max(Math.Abs(x - 40), Math.Abs(y - 40)) > reach ? x * y % 2 : image[x, y]);
        var extractor = new DescaExtractor(Preset(preset));

        AssertSame(extractor.At(image, new Point(40, 40)), extractor.At(framed, new Point(40, 40)));
    }

    [Theory]
    [InlineData("default")]
    [InlineData("compact")]
    public void NoDataCountsAsTheMeanOfTheRest(string preset)
    {
        GrayImage holed = TestImages.From(70, 50, (x, y) => x is > 30 and < 40 && y > 20 ? float.NaN : Counts[x, y]);
        float mean = holed.Pixels.ToArray().Where(float.IsFinite).Average();
        var extractor = new DescaExtractor(Preset(preset));

        AssertClose(extractor.Dense(holed.Map(f => float.IsNaN(f) ? mean : f)), extractor.Dense(holed), extractor.Length);
    }
}
