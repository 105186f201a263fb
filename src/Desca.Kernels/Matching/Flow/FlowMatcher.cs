using System.Numerics;

namespace Desca;

/// <summary>Finds where each pixel of one image went in another that need not look like it.</summary>
public sealed class FlowMatcher() : Matcher(MediumDescriptor)
{
    internal const int MaxPixels = 2_200_000;

    /// <summary>Narrow enough to stay alike under stretch and shear. The pyramid gives it reach.</summary>
    private static readonly DescaOptions MediumDescriptor = DescaOptions.Extended with
    {
        SupportSize = 5,
        SampleCount = 8,
        SampleDilation = 1,
        WindowDilation = 1,
        NearFieldSpacing = 2,
    };

    /// <summary>How the displacements are chosen.</summary>
    public FlowOptimizer Optimizer { get; init; }

    /// <summary>How far to search along each axis, in pixels: 1 to 1024. Refinement may lead a little further.</summary>
    public int MaxDisplacement { get; init; } = 64;

    /// <summary>
    /// Whether pixels that fail the forward–backward check get the flow of their surroundings, or stay unknown.
    /// </summary>
    public bool FillHoles { get; init; } = true;

    /// <summary>
    /// Finds, for each pixel p of <paramref name="a"/>, the flow for which <paramref name="b"/> shows the same at p + flow.
    /// </summary>
    /// <param name="a">The first image, of up to 2.2 megapixels.</param>
    /// <param name="b">The second image, of the same size.</param>
    /// <param name="progress">Told the fraction that is done, from any thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">The sizes differ or are past the limit.</exception>
    public FlowResult Match(
        GrayImage a, GrayImage b, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        Match(a, b, new Job(MaxThreads, progress, cancellationToken));

    /// <summary>The same matcher, searching at least so far.</summary>
    internal FlowMatcher Reaching(int displacement) => new()
    {
        ChosenDescriptor = ChosenDescriptor,
        Components = Components,
        MaxThreads = MaxThreads,
        Optimizer = Optimizer,
        FillHoles = FillHoles,
        MaxDisplacement = Math.Max(MaxDisplacement, displacement),
    };

    /// <summary>The deformation that is left between two images that a matrix has already aligned.</summary>
    internal FlowResult MatchAligned(GrayImage fixedImage, GrayImage warpedMoving, Job job) =>
        Match(fixedImage, warpedMoving, job);

    internal FlowResult Match(GrayImage a, GrayImage b, Job job)
    {
        Grid.CheckSameSize(a, b);
        OptionCheck.Defined(Optimizer);
        OptionCheck.InRange(MaxDisplacement, 1, 1024);
        CheckPixelLimit(a, MaxPixels, "Flow");

        var solver = new FlowSolver(CreateExtractor(), Optimizer, MaxDisplacement, Components);
        var first = CleanImage.Of(a);
        (Vector2[] flow, float[] confidence) = solver.Solve(first.Values, CleanImage.Of(b).Values, job);
        for (int pixel = 0; pixel < flow.Length; pixel++)
        {
            confidence[pixel] = first.NoData[pixel] ? 0 : confidence[pixel];
            flow[pixel] = FillHoles || confidence[pixel] > 0 ? flow[pixel] : new Vector2(float.NaN);
        }

        return new(new FlowField(a.Width, a.Height, flow), GrayImage.Wrap(a.Width, a.Height, confidence));
    }
}
