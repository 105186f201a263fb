using System.Drawing;
using System.Numerics;

namespace Desca.Tests;

public class FlowTests
{
    private static readonly (GrayImage A, GrayImage B, FlowField Truth) Scene =
        Pairs.TwoLayers(130, 110, new(6.5f, -2.5f), new(-4, 5));

    [Theory]
    [InlineData(FlowOptimizer.PatchMatch)]
    [InlineData(FlowOptimizer.SiftFlow)]
    [InlineData(FlowOptimizer.WinnerTakesAll)]
    public void EachOptimiserFindsBothLayersToAFractionOfAPixel(FlowOptimizer optimizer)
    {
        FlowField found = new FlowMatcher { Optimizer = optimizer, MaxDisplacement = 16 }.Match(Scene.A, Scene.B).Flow;

        Assert.InRange(MatchErrors.BadPixels(found, AwayFromOutlines(Scene.Truth)), 0, 2);
        Assert.InRange(Enumerable.Range(10, 100).Average(x => Vector2.Distance(found[x, 12], Scene.Truth[x, 12])), 0, 0.35);
    }

    /// <summary>
    /// SIFT flow looks only near the coarser level's answer, and so does not win back a corner that that level lost.
    /// </summary>
    [Theory]
    [InlineData(FlowOptimizer.PatchMatch, 5)]
    [InlineData(FlowOptimizer.SiftFlow, 10)]
    public void SixtyPixelsAndParallaxAreFollowed(FlowOptimizer optimizer, double allowed)
    {
        (GrayImage a, GrayImage b, FlowField truth) = Pairs.TwoLayers(320, 240, new(60, -20), new(35, 5));

        FlowField found = new FlowMatcher { Optimizer = optimizer }.Match(a, b).Flow;

        Assert.InRange(MatchErrors.BadPixels(found, AwayFromOutlines(truth)), 0, allowed);
    }

    [Fact]
    public void PixelsWithoutAMatchAreHolesOnRequest()
    {
        FlowResult result = new FlowMatcher { FillHoles = false }.Match(Scene.A, Scene.B);
        ILookup<bool, bool> isHoleByHidden = Enumerable.Range(0, Scene.A.Pixels.Length)
            .ToLookup(i => float.IsNaN(Scene.Truth.Vectors[i].X), i => float.IsNaN(result.Flow.Vectors[i].X));

        Assert.InRange(isHoleByHidden[true].Average(isHole => isHole ? 1.0 : 0), 0.6, 1);
        Assert.InRange(isHoleByHidden[false].Average(isHole => isHole ? 1.0 : 0), 0, 0.25);
        Assert.Equal(isHoleByHidden.Sum(group => group.Count(isHole => isHole)), result.Confidence.Pixels.Count(0));
    }

    [Fact]
    public void TheFlowUnbendsARealScanOfAnotherContrast()
    {
        (GrayImage straight, GrayImage bent) = (Pairs.Sample("brain-pd.png"), Pairs.Sample("brain-pd-bent.png"));
        double Difference(GrayImage image) =>
            image.Pixels.ToArray().Zip(straight.Pixels.ToArray(), (p, q) => Math.Abs(p - q)).Where(float.IsFinite).Average();

        FlowField flow = new FlowMatcher().Match(Pairs.Sample("brain-t1.png"), bent).Flow;

        Assert.InRange(Difference(flow.Warp(bent)), 0, Difference(bent) / 2);
    }

    /// <summary>With one component held at zero, a line of pixels has no loop, and there belief propagation is exact.</summary>
    [Theory]
    [InlineData(4, 1, true)]
    [InlineData(1, 4, false)]
    public void BeliefPropagationIsExactOnAChain(int width, int height, bool alongU)
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            int[] centres = random.GetItems([-2, 0, 1], 4);
            float[] costs = [.. Enumerable.Range(0, 20).Select(_ => random.NextSingle())];
            float Energy(int[] d) => d.Select((label, p) => costs[5 * p + label - centres[p] + 2]).Sum()
                + d.Zip(d[1..], (p, q) => Math.Min(0.2f * Math.Abs(p - q), 0.5f)).Sum();
            using var propagation =
                new BeliefPropagation(width, [.. centres.Select(c => alongU ? new Point(c, 0) : new(0, c))], 2, 0.2f, 0.5f);

            Point[] flow = propagation.Solve(
                (x, y, u, v) => costs[5 * (x + y) + (alongU ? u : v) - centres[x + y] + 2] + 100 * Math.Abs(alongU ? v : u),
                2,
                new Job(1));

            Assert.Equal(width * height, flow.Length);
            Assert.Equal(
                Enumerable.Range(0, 625)
                    .Min(code => Energy([.. centres.Select((c, p) => c - 2 + code / (int)Math.Pow(5, p) % 5)])),
                Energy([.. flow.Select(d => alongU ? d.X : d.Y)]),
                tolerance: 1e-4);
        }
    }

    [Fact]
    public void WinnerTakesAllFindsTheNearestDescriptorOfTheWindow()
    {
        var random = new Random(0);
        DescriptorField a = new(9, 7, 32), b = new(9, 7, 32);
        foreach (DescriptorField field in new[] { a, b })
        {
            Enumerable.Range(0, field.Values.Length).Select(_ => random.NextSingle()).ToArray().CopyTo(field.Values, 0);
        }

        IEnumerable<Point> expected =
            from pixel in Enumerable.Range(0, 63)
            let x = pixel % 9
            let y = pixel / 9
            select ReferencePatches.Box(3).Where(d => b.Contains(x + d.X, y + d.Y)).Select(d => new Point(d.X, d.Y))
                .MinBy(d => a[x, y].ToArray().Zip(b[x + d.X, y + d.Y].ToArray(), (p, q) => (p - q) * (p - q)).Sum());

        Assert.Equal(expected, ExhaustiveSearch.Solve(new FlowLevel(a, b, 3), new Job(2)));
    }

    /// <summary>
    /// A descriptor that straddles two motions matches neither, so the flow is not promised within 8 px of an outline.
    /// </summary>
    private static FlowField AwayFromOutlines(FlowField truth) => new(truth.Width, truth.Height,
    [
        .. from y in Enumerable.Range(0, truth.Height)
           from x in Enumerable.Range(0, truth.Width)
           select ReferencePatches.Box(2).All(d =>
               truth[Grid.Mirror(x + 4 * d.X, truth.Width), Grid.Mirror(y + 4 * d.Y, truth.Height)] == truth[x, y])
               ? truth[x, y]
               : new Vector2(float.NaN),
    ]);
}
