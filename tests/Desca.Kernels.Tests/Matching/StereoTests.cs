namespace Desca.Tests;

public class StereoTests
{
    private const int Width = 120, Height = 72;

    private static readonly (GrayImage A, GrayImage B, FlowField Truth) Scene =
        Pairs.TwoLayers(Width, Height, new(-3.5f, 0), new(-12, 0));
    private static readonly DisparityMap Truth = DisparitiesOf(Scene.Truth);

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
    [InlineData("compact")]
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
            [.. truth.Values.ToArray().Select((d, i) => result.Confidence.Pixels[i] > 0.5 ? d : float.NaN)]);
        double overall = MatchErrors.BadPixels(result.Disparity, truth);

        Assert.InRange(overall, 0, 8);
        Assert.InRange(MatchErrors.BadPixels(result.Disparity, confident), 0, overall / 3);
    }

    [Theory]
    [InlineData(-20, 5)]
    [InlineData(-1000, -1)]
    public void DisparitiesMayBeNegative(int least, int most)
    {
        (GrayImage left, GrayImage right, FlowField truth) = Pairs.TwoLayers(Width, Height, new(12, 0), new(3, 0));
        var matcher = new StereoMatcher { MinDisparity = least };

        Assert.InRange(MatchErrors.BadPixels(matcher.Match(left, right, most).Disparity, DisparitiesOf(truth)), 0, 2);
        GrayImage costs = matcher.GetCostProfile(left, right, most, row: 5);
        int label = Enumerable.Range(0, costs.Height).Where(d => costs[60, d] >= 0)
            .MinBy(d => Enumerable.Range(40, 20).Sum(x => costs[x, d]));
        Assert.Equal(-12, Math.Max(least, 1 - Width) + label);
    }

    [Theory]
    [InlineData(-1, 0)]
    [InlineData(2.5, 0)]
    [InlineData(0.5, 0.008)]
    public void AViewThatIsTooHighOrRolledMatchesAsWell(float offset, float roll)
    {
        DisparityMap truth = ResultFile.ReadDisparity(Repository.SampleImage("motorcycle-disparity.pfm"));
        GrayImage right = Pairs.Sample("motorcycle-right.png");
        var map = new PixelMap(right.Width, right.Height, (x, y) => new(x, y + offset + roll * (x - right.Width / 2)), 1);

        StereoResult result =
            new StereoMatcher().Match(Pairs.Sample("motorcycle-left.png"), map.Warp(right, Interpolation.Cubic, new Job(1)), 32);

        Assert.InRange(MatchErrors.BadPixels(result.Disparity, truth), 0, 7.6);
    }

    [Fact]
    public void TheCostProfileIsLowestAtTheTrueDisparity()
    {
        GrayImage costs = new StereoMatcher().GetCostProfile(Scene.A, Scene.B, 20, Height / 2);

        Assert.Equal(12, Enumerable.Range(0, costs.Height).MinBy(d => Enumerable.Range(50, 20).Sum(x => costs[x, d])));
        Assert.True(float.IsNaN(costs[3, 4]));
    }

    [Fact]
    public void CopyingTheDefaultDescriptorChangesNothing()
    {
        float[] Run(StereoMatcher matcher) => matcher.Match(Scene.A, Scene.B, 20).Disparity.Values.ToArray();
        var own = (DescaOptions)new StereoMatcher().Descriptor;

        Assert.Equal(Run(new StereoMatcher()), Run(new StereoMatcher { Descriptor = own }));
        Assert.NotEqual(Run(new StereoMatcher()), Run(new StereoMatcher { Descriptor = own with { Seed = 1 } }));
    }

    private static DisparityMap DisparitiesOf(FlowField flow) =>
        new(flow.Width, flow.Height, [.. flow.Vectors.ToArray().Select(vector => -vector.X)]);
}
