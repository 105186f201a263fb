using System.Drawing;
using System.Numerics;
using CsCheck;
using Size = System.Drawing.Size;

namespace Desca.Tests;

public class TrainingPairsTests
{
    private static readonly Size Size = new(60, 40);

    [Fact]
    public void MatchesFollowTheGeometryAndNegativesLieNearThem() =>
        Gen.Select(Gen.Int, Gen.Int[0, 4], Gen.Int[1, 6], Gen.Int[2, 9], Gen.Int[0, 5]).Sample(
            (seed, negatives, least, spread, margin) =>
            {
                var options = new TrainingPairOptions
                {
                    CandidateCount = 50,
                    NegativesPerMatch = negatives,
                    MinDistance = least,
                    MaxDistance = least + spread,
                    Margin = margin,
                    Seed = seed,
                };
                var disparity = new DisparityMap(
                    60, 40, TestImages.From(60, 40, (x, y) => x % 3 == 0 ? float.PositiveInfinity : y / 4 + 0.3f).Pixels);
                var flow = new FlowField(
                    60, 40, [.. Enumerable.Range(0, 2400).Select(i => new Vector2(i % 2 == 0 ? float.NaN : 2.6f, -7))]);

                IReadOnlyList<TrainingPair> stereo = TrainingPairs.FromDisparity(disparity, options);
                Check(stereo, options, Size, a => a.X % 3 == 0 ? null : new Point(a.X - a.Y / 4, a.Y));
                Assert.All(stereo, pair => Assert.Equal(pair.A.Y, pair.B.Y));
                Check(TrainingPairs.FromFlow(flow, options), options, Size, a => a.X % 2 == 0 ? null : a + new Size(3, -7));
                Check(
                    TrainingPairs.FromHomography(new(0, 2, 1, 1, 0, 0, 0, 0, 1), Size, new Size(50, 70), options),
                    options, new Size(50, 70), a => new Point(2 * a.Y + 1, a.X));
            },
            seed: "0000000000c3", iter: 50, threads: 1);

    [Fact]
    public void TheSeedDecidesTheDraw()
    {
        static IReadOnlyList<TrainingPair> Draw(int seed) =>
            TrainingPairs.FromHomography(Homography.Identity, Size, Size, new() { Seed = seed });

        Assert.Equal(Draw(1), Draw(1));
        Assert.NotEqual(Draw(1), Draw(2));
    }

    [Fact]
    public void SmallImagesGiveAllTheMatchesThatHaveRoomForANegative()
    {
        var row = new DisparityMap(6, 1, new float[6]);

        Assert.Equal([0, 1, 4, 5], TrainingPairs.FromDisparity(row).Where(pair => pair.IsMatch).Select(pair => pair.A.X).Order());
        Assert.Empty(TrainingPairs.FromDisparity(row, new() { Margin = 9 }));
        Assert.Empty(TrainingPairs.FromHomography(default, Size, Size));
    }

    [Fact]
    public void ImpossibleOptionsAreNamed()
    {
        static string Refusal(TrainingPairOptions options) =>
            Assert.Throws<ArgumentException>(() => TrainingPairs.FromDisparity(new DisparityMap(1, 1, [0]), options)).Message;

        Assert.StartsWith("MinDistance", Refusal(new() { MinDistance = 0 }));
        Assert.StartsWith("MaxDistance", Refusal(new() { MaxDistance = 3 }));
        Assert.StartsWith("NegativesPerMatch is 27, but only 26", Refusal(new() { NegativesPerMatch = 27 }));
        Assert.Throws<ArgumentOutOfRangeException>(
            "sizeB", () => TrainingPairs.FromHomography(Homography.Identity, Size, Size.Empty));
    }

    private static void Check(
        IReadOnlyList<TrainingPair> pairs, TrainingPairOptions options, Size sizeB, Func<Point, Point?> truth)
    {
        Rectangle Inside(Size size) => Rectangle.Inflate(new Rectangle(Point.Empty, size), -options.Margin, -options.Margin);

        Assert.Equal(options.CandidateCount * (1 + options.NegativesPerMatch), pairs.Distinct().Count());
        Assert.Equal(options.CandidateCount, pairs.Where(pair => pair.IsMatch).DistinctBy(pair => pair.A).Count());
        foreach (TrainingPair pair in pairs)
        {
            Point offset = pair.B - new Size(Assert.NotNull(truth(pair.A)));
            Assert.InRange(
                double.Hypot(offset.X, offset.Y), pair.IsMatch ? 0 : options.MinDistance, pair.IsMatch ? 0 : options.MaxDistance);
            Assert.True(Inside(Size).Contains(pair.A) && Inside(sizeB).Contains(pair.B));
        }
    }
}
