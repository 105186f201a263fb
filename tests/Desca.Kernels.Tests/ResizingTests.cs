using CsCheck;

namespace Desca.Tests;

public class ResizingTests
{
    private static readonly Gen<int> Side = Gen.Int[1, 40];

    [Fact]
    public void ShrinkingAveragesTheDataUnderEachPixel() => Gen.Select(Side, Side, Side, Side, Gen.Int[0, 60]).Sample(
        (a, b, c, d, percentMissing) =>
        {
            var random = new Random(percentMissing);
            GrayImage image = TestImages.From(Math.Max(a, b), Math.Max(c, d), (_, _) =>
                random.Next(100) < percentMissing ? float.NaN : random.NextSingle());
            (int width, int height) = (Math.Min(a, b), Math.Min(c, d));

            // On a grid that both sizes divide, every cell lies in one source pixel and one resized pixel.
            GrayImage expected = TestImages.From(width, height, (x, y) =>
            {
                double[] data =
                [
                    .. from v in Enumerable.Range(y * image.Height, image.Height)
                       from u in Enumerable.Range(x * image.Width, image.Width)
                       where float.IsFinite(image[u / width, v / height])
                       select (double)image[u / width, v / height],
                ];
                return 2 * data.Length >= image.Pixels.Length ? (float)data.Average() : float.NaN;
            });

            AssertClose(expected.Pixels.ToArray(), image.Resize(width, height));
        },
        seed: "0000000000b2", iter: 60, threads: 1);

    [Fact]
    public void EnlargingInterpolatesBetweenPixelCentres() => AssertClose(
        [0, 1, 3, 5, 7, 8, float.NaN, float.NaN], new GrayImage(4, 1, [0, 4, 8, float.PositiveInfinity]).Resize(8, 1));

    [Theory]
    [InlineData(0.7f)]
    [InlineData(float.MinValue)]
    public void AFlatImageStaysExactlyFlat(float level) => Gen.Select(Side, Side, Side, Side, Gen.Bool).Sample(
        (a, b, c, d, crops) => Assert.All(
            TestImages.From(a, b, (_, _) => level).Resize(c, d, crops ? ResizeFit.Crop : ResizeFit.Fill).Pixels.ToArray(),
            pixel => Assert.Equal(level, pixel)),
        seed: "0000000000b2", iter: 300, threads: 1);

    [Fact]
    public void CropAndPadKeepTheProportions()
    {
        GrayImage wide = TestImages.From(8, 2, (x, _) => x), tall = TestImages.From(2, 8, (_, y) => y);

        AssertClose([2.5f, 4.5f], wide.Resize(2, 1, ResizeFit.Crop));
        AssertClose([2.5f, 4.5f], tall.Resize(1, 2, ResizeFit.Crop));
        float[] gap = [float.NaN, float.NaN, float.NaN, float.NaN];
        AssertClose([.. gap, 0.5f, 2.5f, 4.5f, 6.5f, .. gap], wide.Resize(4, 3, ResizeFit.Pad));
        AssertClose([float.NaN, 3.5f, float.NaN], tall.Resize(3, 1, ResizeFit.Pad));
    }

    [Fact]
    public void ThreadsDoNotChangeTheResult()
    {
        GrayImage image = TestImages.From(700, 600, (x, y) => x * y % 31 == 7 ? float.NaN : x * y % 17);

        Assert.Equal(
            Resizing.Resize(image, 333, 901, new Job(1)).Pixels.ToArray(),
            Resizing.Resize(image, 333, 901, new Job(3)).Pixels.ToArray());
    }

    [Fact]
    public void WrongArgumentsAreNamed()
    {
        GrayImage image = TestImages.Textured(3, 3);

        Assert.Throws<ArgumentOutOfRangeException>("width", () => image.Resize(0, 1));
        Assert.Throws<ArgumentOutOfRangeException>("height", () => image.Resize(100_000, 100_000));
        Assert.Contains("Fill, Crop, Pad", Assert.Throws<ArgumentException>(() => image.Resize(1, 1, (ResizeFit)9)).Message);
    }

    private static void AssertClose(float[] expected, GrayImage actual) =>
        Assert.Equal(expected, actual.Pixels.ToArray(), (a, b) => a.Equals(b) || Math.Abs(a - b) < 1e-6);
}
