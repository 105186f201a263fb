using System.Drawing;
using System.Numerics;

namespace Desca.Tests;

public class ResamplerTests
{
    private static readonly Job OneThread = new(1);

    [Theory]
    [InlineData(2, 2, Interpolation.Linear)]
    [InlineData(3, 1, Interpolation.Linear)]
    [InlineData(4, 4, Interpolation.Cubic)]
    public void ShrinkingByWholeFactorsGivesTheMeanOfEachBlock(int across, int down, Interpolation interpolation)
    {
        GrayImage noise = Noise(12, 12);

        GrayImage small = Warp(noise, Shrink(across, down), 12 / across, 12 / down, interpolation);

        for (int i = 0; i < small.Pixels.Length; i++)
        {
            (int x, int y) = (i % small.Width, i / small.Width);
            float mean = Enumerable.Range(0, across * down).Average(k => noise[x * across + k % across, y * down + k / across]);
            Assert.Equal(mean, small[x, y], tolerance: 1e-5);
        }
    }

    [Fact]
    public void ATurnedShrunkCheckerboardIsGreyUnderAMatrixAndUnderItsFlow()
    {
        GrayImage board = TestImages.From(200, 200, (x, y) => (x + y) % 2);
        var toSource = new Homography(4.3, -1.2, 50, 1.2, 4.3, 20, 0, 0, 1);
        var flow = new FlowField(
            20, 20, [.. Enumerable.Range(0, 400).Select(i => new Vector2(i % 20, i / 20)).Select(p => toSource.Apply(p) - p)]);

        Assert.All(Warp(board, toSource.Invert(), 20, 20).Pixels.ToArray(), value => Assert.InRange(value, 0.45, 0.55));
        Assert.All(
            PixelMaps.Warp(flow, board).Pixels.ToArray(), value => Assert.InRange(value, 0.45, 0.55));
    }

    [Fact]
    public void AJumpInAFlowIsNotBlurred()
    {
        GrayImage noise = Noise(40, 4);
        var flow = new FlowField(20, 4, [.. Enumerable.Range(0, 80).Select(i => new Vector2(i % 20 < 10 ? 0 : 15, 0))]);

        GrayImage warped = PixelMaps.Warp(flow, noise);

        Assert.Equal((noise[9, 1], noise[25, 1]), (warped[9, 1], warped[10, 1]));
    }

    [Fact]
    public void AMaskThatHidesNothingChangesNoSample()
    {
        var random = new Random(2);
        short[] samples = [.. Enumerable.Range(0, 400).Select(_ => (short)random.Next(-9, 9))];
        byte[] mask = [.. samples.Select(_ => (byte)1)];
        short[] plain = new short[20], masked = new short[20];

        PixelMaps.Of(new(0.98, 0.2, -1.3, -0.2, 0.98, 2.6, 0, 0, 1), new(20, 20), new(20, 20)).ForEachRow(OneThread, row =>
        {
            new Resampler<short>(samples, 20, 20) { NoData = 3 }.Fill(plain, row, Interpolation.Linear, 3);
            new Resampler<short>(samples, 20, 20) { NoData = 3, Mask = mask }.Fill(masked, row, Interpolation.Linear, 3);
            Assert.Equal(masked, plain);
        });
    }

    [Fact]
    public void CubicReproducesAParabola()
    {
        static float Parabola(double x, double y) => (float)(x * x + 0.5 * y * y - x * y);
        GrayImage image = TestImages.From(8, 8, (x, y) => Parabola(x, y));

        GrayImage warped = Warp(image, Homography.Translation(-0.25, -0.625), 8, 8, Interpolation.Cubic);

        Assert.Equal(Parabola(3.25, 4.625), warped[3, 4], tolerance: 1e-5);
    }

    [Theory]
    [InlineData(Interpolation.Linear)]
    [InlineData(Interpolation.Cubic)]
    public void AHoleNeitherGrowsNorBleeds(Interpolation interpolation)
    {
        GrayImage holed = TestImages.From(8, 8, (x, y) => x == 3 && y == 3 ? float.NaN : 7);

        GrayImage warped = Warp(holed, Homography.Translation(0.3, 0.3), 8, 8, interpolation);

        Assert.Equal(holed.Pixels.ToArray(), warped.Pixels.ToArray());
    }

    [Fact]
    public void NothingIsPaintedBeyondTheHorizon()
    {
        // The source's columns past 10 have the other sign of w than its centre has.
        Homography transform = Homography.Translation(150, 50) * new Homography(1, 0, 0, 0, 1, 0, -0.1, 0, 1);

        GrayImage warped = Warp(Noise(16, 16), transform, 200, 60);

        Assert.Equal((true, false), (float.IsNaN(warped[115, 40]), float.IsNaN(warped[152, 52])));
    }

    [Fact]
    public void TheLargestRectangleIsThatOfAnExhaustiveSearch()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 30; trial++)
        {
            (double cx, double cy, double shear) = (random.Next(12), random.Next(10), random.NextDouble() - 0.5);
            bool Inside(int x, int y) => Math.Abs(x - cx + shear * (y - cy)) < 5 && Math.Abs(y - cy - shear * (x - cx)) < 4;
            bool AllInside(Rectangle r) =>
                Enumerable.Range(0, r.Width * r.Height).All(i => Inside(r.X + i % r.Width, r.Y + i / r.Width));
            int most = (from a in Enumerable.Range(0, 120)
                        from b in Enumerable.Range(a, 120 - a)
                        let r = Rectangle.FromLTRB(a % 12, a / 12, b % 12 + 1, b / 12 + 1)
                        where r.Width > 0 && AllInside(r)
                        select r.Width * r.Height).Max();

            byte[] mask = [.. Enumerable.Range(0, 120).Select(i => (byte)(Inside(i % 12, i / 12) ? 1 : 0))];
            Rectangle found = CoveredArea.Of(mask, 12, 10).LargestRectangle();

            Assert.Equal((most, true), (found.Width * found.Height, AllInside(found)));
        }
    }

    [Fact]
    public void AHoleIsInsideTheCoveredAreaAndANotchIsNot()
    {
        byte[] mask = [1, 0, 1, 1, 1, 1, 1, 0, 1, 1, 1, 1];

        Assert.Equal(new Rectangle(0, 1, 3, 3), CoveredArea.Of(mask, 3, 4).LargestRectangle());
    }

    private static Homography Shrink(double across, double down) =>
        new(1 / across, 0, 0.5 / across - 0.5, 0, 1 / down, 0.5 / down - 0.5, 0, 0, 1);

    private static GrayImage Noise(int width, int height)
    {
        var random = new Random(1);
        return TestImages.From(width, height, (_, _) => random.NextSingle());
    }

    private static GrayImage Warp(
        GrayImage image, Homography transform, int width, int height, Interpolation interpolation = Interpolation.Linear) =>
        PixelMaps.Of(transform, new(image.Width, image.Height), new(width, height)).Warp(image, interpolation, OneThread);
}
