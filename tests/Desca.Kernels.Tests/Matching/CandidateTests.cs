using CsCheck;
using Point = System.Drawing.Point;

namespace Desca.Tests;

public class CandidateTests
{
    private static readonly DescaExtractor Extractor = new(DescaOptions.Default with { SampleCount = 3 });

    /// <summary>Noise has no two descriptors alike, so the brute-force ranking is the only right one.</summary>
    private static readonly GrayImage A = Noise(21, 17, seed: 1), B = Noise(18, 23, seed: 2);

    private static readonly Dictionary<Point, float[]> OfA = DescribeAll(A), OfB = DescribeAll(B);

    private static readonly Gen<MatchSearchOptions> Options = Gen.Select(
        Gen.Int[2, 7], Gen.Int[-1, 9], Gen.Int[1, 5], Gen.Int[0, 5],
        (stride, radius, count, rivals) => new MatchSearchOptions
        {
            Stride = stride,
            SearchRadius = radius < 0 ? null : radius,
            CandidateCount = count,
            RivalDistance = rivals,
        });

    [Fact]
    public void BlocksOfAnySizeFindWhatBruteForceFinds() => Gen.Select(Options, Gen.Int[3, 30]).Sample(
        (options, blockSide) =>
        {
            DescribedPoint[] points = [.. Grid(options).Select(pixel => new DescribedPoint(pixel, OfA[pixel]))];
            var search = new NeighbourSearch(Extractor, B, options.SearchRadius, options.CandidateCount, options.RivalDistance)
            {
                BlockSide = blockSide,
            };

            foreach ((DescribedPoint point, Neighbour[] found) in points.Zip(search.Find(points, new Job(2))))
            {
                Assert.Equal(
                    Rank(point.Pixel, point.Descriptor, OfB, options).Take(options.CandidateCount),
                    found.Select(neighbour => neighbour.Point.Pixel));
                Assert.All(found, neighbour => Assert.True(OfB[neighbour.Point.Pixel].SequenceEqual(neighbour.Point.Descriptor)));
            }
        },
        seed: "0000000000b2", iter: 25, threads: 1);

    [Fact]
    public void EveryMeasureFollowsItsDefinitionInBatchesOfAnySize() => Gen.Select(Options, Gen.Int[2, 12]).Sample(
        (options, batchSide) =>
        {
            var ranked = Grid(options).ToDictionary(a => a, a => Rank(a, OfA[a], OfB, options).Take(5).ToArray());

            CandidateMatch[] matches = [.. new CandidateMatcher(Extractor, options) { BatchSide = batchSide }.Match(A, B, true)];

            Assert.Equal(ranked.Sum(point => Math.Min(point.Value.Length, options.CandidateCount)), matches.Length);
            foreach (CandidateMatch match in matches)
            {
                (Point a, Point b) = (match.A.Pixel, match.B.Pixel);
                double distance = Distance(OfA[a], OfB[b]);
                double rival = ranked[a].Where(other => other != b).Select(other => Distance(OfA[a], OfB[other]))
                    .DefaultIfEmpty(double.NaN).Min();
                double support = ranked
                    .Where(other => other.Key != a && other.Value.Length > 0 && Steps(other.Key, a) <= 3 * options.Stride)
                    .Select(other =>
                        Apart(Minus(other.Value[0], other.Key), Minus(b, a)) <= Math.Max(3, 0.15 * Apart(other.Key, a)))
                    .DefaultIfEmpty(false).Average(agrees => agrees ? 1 : 0);

                Assert.Equal(ranked[a][match.Rank - 1], b);
                Assert.Equal(distance, match.Distance, 1e-5);
                Assert.Equal(distance / rival, match.Ratio, 1e-5);
                Assert.Equal(support, match.Support, 1e-6);
                Assert.Equal(Apart(Rank(b, OfB[b], OfA, options).First(), a) <= 3, match.IsMutual);
            }
        },
        seed: "0000000000b2", iter: 12, threads: 1);

    [Fact]
    public void FlatAndEmptyImagesGiveNoMatches()
    {
        var matcher = new CandidateMatcher(Extractor, MatchSearchOptions.Default);

        Assert.Empty(matcher.Match(A.Map(_ => 0.5f), B, checksMutual: true));
        Assert.Empty(matcher.Match(A, B.Map(_ => float.NaN), checksMutual: true));
        Assert.Empty(matcher.Match(A, B.Map(_ => 0.5f), checksMutual: true));
    }

    /// <summary>One pixel in twenty holds no data.</summary>
    private static GrayImage Noise(int width, int height, int seed)
    {
        var random = new Random(seed);
        return TestImages.From(width, height, (_, _) => random.Next(20) == 0 ? float.NaN : random.NextSingle());
    }

    private static Dictionary<Point, float[]> DescribeAll(GrayImage image)
    {
        float[] values = new float[image.Pixels.Length * Extractor.Length];
        Extractor.Compute(image, values);
        return values.Chunk(Extractor.Length).Index()
            .Where(pixel => float.IsFinite(image.Pixels[pixel.Index]))
            .ToDictionary(pixel => new Point(pixel.Index % image.Width, pixel.Index / image.Width), pixel => pixel.Item);
    }

    private static IEnumerable<Point> Grid(MatchSearchOptions options) =>
        OfA.Keys.Where(pixel => pixel.X % options.Stride == 0 && pixel.Y % options.Stride == 0);

    private static IEnumerable<Point> Rank(Point at, float[] sought, Dictionary<Point, float[]> image, MatchSearchOptions options)
    {
        List<Point> kept = [];
        foreach (Point pixel in image.Keys
            .Where(pixel => Steps(pixel, at) <= (options.SearchRadius ?? int.MaxValue))
            .OrderBy(pixel => Distance(sought, image[pixel])))
        {
            if (kept.TrueForAll(better => Apart(better, pixel) > options.RivalDistance))
            {
                kept.Add(pixel);
                yield return pixel;
            }
        }
    }

    private static double Distance(float[] a, float[] b) => Math.Sqrt(a.Zip(b, (u, v) => (double)(u - v) * (u - v)).Sum());

    private static Point Minus(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

    private static int Steps(Point a, Point b) => Math.Max(Math.Abs(a.X - b.X), Math.Abs(a.Y - b.Y));

    private static double Apart(Point a, Point b) => Math.Sqrt((a.X - b.X) * (a.X - b.X) + (a.Y - b.Y) * (a.Y - b.Y));
}
