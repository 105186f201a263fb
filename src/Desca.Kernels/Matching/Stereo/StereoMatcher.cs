using System.Drawing;
using System.Numerics.Tensors;

namespace Desca;

/// <summary>Finds the disparities of a rectified stereo pair whose views need not look alike.</summary>
public sealed class StereoMatcher() : Matcher(NarrowDescriptor)
{
    private const int MaxPixels = 4_200_000;
    private const long MaxCosts = 640_000_000;

    /// <summary>Even a 3×3 patch smears depth edges, so the views are described at twice their size.</summary>
    private const int Enlargement = 2;

    /// <summary>The smallest DeSCA. The optimiser gathers the context that it lacks.</summary>
    private static readonly DescaOptions NarrowDescriptor = DescaOptions.Extended with
    {
        SupportSize = 3,
        SampleCount = 8,
        SampleDilation = 1,
        SampleWindowSize = null,
        WindowDilation = 1,
        RelativeVarianceFloor = 0.1,
        GateBandwidth = 2,
        NearFieldSpacing = 1,
        NearFieldShare = 0.3,
    };

    /// <summary>How the disparities are chosen.</summary>
    public StereoOptimizer Optimizer { get; init; }

    /// <summary>
    /// Whether pixels that fail the left–right check get the disparity of the background beside them, or stay unknown.
    /// </summary>
    public bool FillHoles { get; init; } = true;

    /// <summary>Finds, for each left pixel x, the d for which right pixel x − d shows the same thing.</summary>
    /// <param name="left">The left view, of up to 4.2 megapixels.</param>
    /// <param name="right">The right view, of the same size.</param>
    /// <param name="maxDisparity">The largest disparity to try, from 0. Pixels × disparities may be up to 640 million.</param>
    /// <param name="progress">Told the fraction that is done, from any thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">The sizes differ or are past a limit.</exception>
    public StereoResult Match(
        GrayImage left,
        GrayImage right,
        int maxDisparity,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        int labels = CountLabels(left, right, maxDisparity);
        var job = new Job(MaxThreads, progress, cancellationToken);
        double costsDone = Optimizer == StereoOptimizer.GraphCut ? 0.03 : 0.5;
        ((GrayImage cleanLeft, NoDataMask noData), (GrayImage cleanRight, _)) = (CleanImage.Of(left), CleanImage.Of(right));
        CostVolume volume = ComputeCosts(cleanLeft, cleanRight, labels, job.Part(0, costsDone));
        CostVolume[] views = [volume, volume.RightView(job.Quiet)];
        EdgeMap[] edges = [new(cleanLeft), new(cleanRight)];

        // Both views at once, unless semi-global matching's sums would then take too much memory.
        int[][] chosen = new int[2][];
        bool isLarge = (long)labels * left.Pixels.Length > MaxCosts / 4;
        Job pair = job.Quiet with { Threads = isLarge ? 1 : MaxThreads };
        pair.For(2, view => chosen[view] = Optimize(views[view], edges[view], view == 0 ? job.Part(costsDone, 0.9) : job.Quiet));

        (float[] disparities, float[] confidence) = DisparityRefinement.Interpolate(volume, chosen[0], job.Quiet);
        DisparityRefinement.CheckLeftRight(chosen[0], chosen[1], noData, disparities, confidence);
        if (FillHoles)
        {
            DisparityRefinement.FillHoles(disparities, chosen[0], left.Width);
        }

        disparities = WeightedMedian.Apply(disparities, edges[0], job.Part(0.9, 1));
        return new(new DisparityMap(left.Width, left.Height, disparities), GrayImage.Wrap(left.Width, left.Height, confidence));
    }

    /// <summary>
    /// The distances between descriptors along one scan line: one column a left pixel, and one row a disparity.
    /// </summary>
    /// <returns>The distances, with NaN where the match would lie outside the right view.</returns>
    public GrayImage GetCostProfile(GrayImage left, GrayImage right, int maxDisparity, int row)
    {
        int labels = CountLabels(left, right, maxDisparity), width = left.Width;
        ArgumentOutOfRangeException.ThrowIfNegative(row);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, left.Height);
        DescaExtractor extractor = CreateExtractor();
        int length = extractor.Length;
        float[] a = new float[width * length], b = new float[width * length], costs = new float[width * labels];
        var line = new Rectangle(0, Enlargement * row, Enlargement * (width - 1) + 1, 1);
        extractor.Compute(Enlarge(CleanImage.Of(left).Values, new Job(MaxThreads)), a, Enlargement, line);
        extractor.Compute(Enlarge(CleanImage.Of(right).Values, new Job(MaxThreads)), b, Enlargement, line);
        for (int i = 0; i < costs.Length; i++)
        {
            (int d, int x) = Math.DivRem(i, width);
            costs[i] = d <= x
                ? TensorPrimitives.Distance(a.AsSpan(x * length, length), b.AsSpan((x - d) * length, length))
                : float.NaN;
        }

        return GrayImage.Wrap(width, labels, costs);
    }

    private int CountLabels(GrayImage left, GrayImage right, int maxDisparity)
    {
        Grid.CheckSameSize(left, right);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxDisparity);
        OptionCheck.Defined(Optimizer);
        CheckPixelLimit(left, MaxPixels, "Stereo");
        int labels = Math.Min(maxDisparity, left.Width - 1) + 1;

        // The buffers for rows take as much as 20 rows of costs, which counts in a very flat image.
        long most = MaxCosts / (left.Width * (long)Math.Max(left.Height, 20));
        return labels <= most ? labels : throw OptionCheck.Invalid(
            $"At {left.Width}×{left.Height}, disparities may go up to {most - 1}, not {maxDisparity}. Shrink the images.");
    }

    private static GrayImage Enlarge(GrayImage image, Job job) => Resampling.Remap(
        image,
        Enlargement * (image.Width - 1) + 1,
        Enlargement * (image.Height - 1) + 1,
        position => position / Enlargement,
        job);

    private CostVolume ComputeCosts(GrayImage left, GrayImage right, int labels, Job job)
    {
        DescaExtractor extractor = CreateExtractor();
        (GrayImage a, GrayImage b) = (Enlarge(left, job.Quiet), Enlarge(right, job.Quiet));
        var projection = PrincipalComponents.Fit(extractor, [a, b], Components);
        return CostVolume.Compute(
            DescriptorField.Compute(extractor, projection, a, Enlargement, job.Part(0, 0.4)),
            DescriptorField.Compute(extractor, projection, b, Enlargement, job.Part(0.4, 0.8)),
            labels,
            job.Part(0.8, 1));
    }

    /// <summary>Both smooth optimisers let the disparity jump more cheaply where the image has an edge.</summary>
    private int[] Optimize(CostVolume volume, EdgeMap edges, Job job) => Optimizer switch
    {
        StereoOptimizer.WinnerTakesAll => volume.WinnerTakesAll(job),
        StereoOptimizer.GraphCut =>
            new AlphaExpansion(volume, (p, q) => 1 + (int)(32 / (1 + edges.Step(p, q))), truncation: 5).Solve(cycles: 2, job),
        _ => SemiGlobalMatching.Solve(volume, stepPenalty: 80, (p, q) => 80 + (int)(400 / (1 + edges.Step(p, q))), job),
    };
}
