namespace Desca.Tests;

public class StereoTests
{
    private const int Width = 120, Height = 72;

    private static readonly (GrayImage A, GrayImage B, FlowField Truth) Scene =
        Pairs.TwoLayers(Width, Height, new(-3.5f, 0), new(-12, 0));
    private static readonly DisparityMap Truth = new(Width, Height, [.. Scene.Truth.Vectors.ToArray().Select(flow => -flow.X)]);

    [Theory]
    [InlineData(StereoOptimizer.SemiGlobal, 3)]
    [InlineData(StereoOptimizer.GraphCut, 3)]
    [InlineData(StereoOptimizer.WinnerTakesAll, 8)]
    public void EachOptimiserFindsBothLayersToAFractionOfAPixel(StereoOptimizer optimizer, double allowed)
    {
        DisparityMap found = new StereoMatcher { Optimizer = optimizer }.Match(Scene.A, Scene.B, 20).Disparity;

        Assert.InRange(MatchErrors.BadPixels(found, Truth), 0, allowed);
        Assert.InRange(Enumerable.Range(20, 80).Average(x => Math.Abs(found[x, 6] - 3.5)), 0, 0.25);
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("default")]
    [InlineData("dasc")]
    [InlineData("lss")]
    public void AnyDescriptorOfTheFamilyWorks(string preset)
    {
        DisparityMap found = new StereoMatcher { Descriptor = Describing.Preset(preset) }.Match(Scene.A, Scene.B, 20).Disparity;

        Assert.InRange(MatchErrors.BadPixels(found, Truth), 0, 25);
    }

    [Fact]
    public void OccludedPixelsAreHolesUnlessFilledFromTheBackground()
    {
        StereoResult holed = new StereoMatcher { FillHoles = false }.Match(Scene.A, Scene.B, 20);
        DisparityMap filled = new StereoMatcher().Match(Scene.A, Scene.B, 20).Disparity;
        int[] hidden = [.. Enumerable.Range(0, Width * Height).Where(i => float.IsNaN(Truth.Values[i]))];
        int[] holes = Array.FindAll(hidden, i => float.IsPositiveInfinity(holed.Disparity.Values[i]));

        Assert.InRange(holes.Length, 0.6 * hidden.Length, hidden.Length);
        Assert.All(holes, i => Assert.Equal(0, holed.Confidence.Pixels[i]));
        Assert.InRange(holes.Count(i => Math.Abs(filled.Values[i] - 3.5) <= 1), 0.8 * holes.Length, holes.Length);
    }

    [Fact]
    public void ConfidentPixelsOfARealPairAreRightMoreOften()
    {
        DisparityMap truth = ResultFile.ReadDisparity(Repository.SampleImage("motorcycle-disparity.pfm"));
        StereoResult result = new StereoMatcher().Match(
            Pairs.Sample("motorcycle-left.png"), Pairs.Sample("motorcycle-right.png").Map(Pairs.OtherModality), 32);
        DisparityMap confident = new(truth.Width, truth.Height,
            [.. truth.Values.ToArray().Select((d, i) => result.Confidence.Pixels[i] > 0.3 ? d : float.NaN)]);
        double overall = MatchErrors.BadPixels(result.Disparity, truth);

        Assert.InRange(overall, 0, 12);
        Assert.InRange(MatchErrors.BadPixels(result.Disparity, confident), 0, overall / 3);
    }

    [Theory]
    [InlineData(1, 5, 3)]
    [InlineData(7, 1, 16)]
    [InlineData(6, 5, 37)]
    public void SemiGlobalMatchingFollowsItsRecurrence(int width, int height, int labels)
    {
        CostVolume volume = Pairs.RandomCosts(width, height, labels, seed: labels);
        static int Jump(int p, int q) => 90 + (p + q) % 7 * 30;
        int[] Path(int x, int y, int dx, int dy)
        {
            int[] costs = [.. volume[y * width + x].ToArray().Select(cost => (int)cost)];
            if (x - dx < 0 || x - dx >= width || y - dy < 0 || y - dy >= height)
            {
                return costs;
            }

            (int[] before, int jump) = (Path(x - dx, y - dy, dx, dy), Jump(y * width + x, (y - dy) * width + x - dx));
            return [.. costs.Select((cost, d) =>
                cost + before.Select((b, e) => b + (d == e ? 0 : Math.Abs(d - e) == 1 ? 40 : jump)).Min())];
        }

        IEnumerable<int> expected =
            from pixel in Enumerable.Range(0, width * height)
            let paths = ReferencePatches.Box(1).Where(r => r != (0, 0))
                .Select(r => Path(pixel % width, pixel / width, r.X, r.Y)).ToArray()
            select Enumerable.Range(0, labels).MinBy(d => paths.Sum(path => path[d]));

        Assert.Equal(expected, SemiGlobalMatching.Solve(volume, 40, Jump, new Job(2)));
    }

    [Fact]
    public void TheCostProfileIsLowestAtTheTrueDisparity()
    {
        GrayImage costs = new StereoMatcher().GetCostProfile(Scene.A, Scene.B, 20, Height / 2);

        Assert.Equal(12, Enumerable.Range(0, costs.Height).MinBy(d => Enumerable.Range(50, 20).Sum(x => costs[x, d])));
        Assert.True(float.IsNaN(costs[3, 4]));
    }
}
