using System.Numerics;

namespace Desca;

/// <summary>
/// Solves one flow problem. It matches a grid of seeds, and fits a smooth flow to them and to the images. Where the seeds show a
/// rigid scene with depth, stereo along the epipolar lines replaces that flow. Each pixel may then take the match of a seed
/// near it, which finds things that move on their own.
/// </summary>
/// <param name="Search">How the seeds are matched.</param>
/// <param name="IsOneSurface">
/// Whether the images are known to show one surface that is deformed, unless they show parallax. It is then never torn or folded.
/// </param>
internal sealed record FlowSolver(SeedSearch Search, bool IsOneSurface)
{
    /// <summary>A larger pair is solved at half its size, and the flow is then enlarged and polished.</summary>
    private const int MostPixels = 2_200_000;

    /// <summary>
    /// So is a pair of at least this many pixels whose finest detail is noise, blur, or not common to both images.
    /// </summary>
    private const int LeastPixelsToHalve = 300_000;
    private const float PoorCoverage = 0.25f;
    private const float CoverageGain = 1.5f;

    /// <summary>A seed dissents if its match is further than this from the smooth flow.</summary>
    private const float Dissent = 1.5f;

    /// <summary>A scene has layers if this share of all seeds dissents.</summary>
    private const float LayeredShare = 0.04f;

    /// <summary>
    /// What a seed's match must win by where it is probably right, and where the flow it would replace probably is.
    /// </summary>
    private const int LowHandicap = 2, HighHandicap = 14;

    public FlowEstimate Solve(FlowPyramid pair, int reach, Job job)
    {
        double searched = Search.IsSlow ? 0.7 : 0.25;
        return pair.Width * pair.Height > MostPixels
            ? Enlarge(pair, job, part => Solve(pair.Coarser, (reach + 1) / 2, part))
            : Solve(pair, Search.Match(pair, reach, job.Part(0, searched)), job.Part(searched, 1));
    }

    private static FlowEstimate Enlarge(FlowPyramid pair, Job job, Func<Job, FlowEstimate> solveCoarser)
    {
        FlowEstimate coarser = solveCoarser(job.Part(0, 0.8));
        CollectIfHuge(pair);
        FlowEstimate estimate = coarser.Enlarge(pair, job.Quiet);
        FlowPolish.Apply(pair, estimate.Flow, job.Part(0.8, 1));
        CollectIfHuge(pair);
        return estimate;
    }

    /// <summary>With memory to spare, the runtime would let gigabytes of dead planes pile up before it reused any.</summary>
    private static void CollectIfHuge(FlowPyramid pair)
    {
        if (pair.Width * pair.Height > 4 * MostPixels)
        {
            GC.Collect();
        }
    }

    private FlowEstimate Solve(FlowPyramid pair, SeedMatches seeds, Job job)
    {
        if (!IsOneSurface && pair.Width * pair.Height >= LeastPixelsToHalve && seeds.Coverage < PoorCoverage
            && seeds.Coarser is { } coarser && coarser.Coverage > CoverageGain * seeds.Coverage)
        {
            return Enlarge(pair, job, part => Solve(pair.Coarser, coarser, part));
        }

        SmoothSettings settings =
            IsOneSurface ? SmoothSettings.Aligned(Math.Max(pair.Width, pair.Height)) : SmoothSettings.General;
        SmoothFit smooth = SmoothFit.Of(pair, seeds, settings, job.Part(0, 0.35));
        int[] dissenters = Array.FindAll(
            seeds.Matched, seed => Vector2.Distance(smooth.Flow.At(seeds.PositionOf(seed)), seeds.Flow[seed]) > Dissent);
        bool hasLayers = dissenters.Length >= LayeredShare * seeds.Usable;
        EpipolarGeometry? lines = hasLayers ? RigidFlow.Detect(seeds, dissenters, pair.Width, pair.Height) : null;
        bool isSmooth = IsOneSurface && lines is null;
        if (isSmooth)
        {
            Folds.Remove(smooth.Flow);
        }

        View[] views = View.PairOf(pair.A, pair.B, job.Quiet);
        Vector2[] flow = smooth.Flow.ToPixels(1, job.Quiet);
        bool[] isFilled = lines is null
            ? new bool[flow.Length]
            : RigidFlow.Apply(pair, lines, seeds, views[0].Edges, flow, job.Part(0.35, 0.7));
        if (!isSmooth)
        {
            int handicap = lines is not null ? HighHandicap
                : hasLayers ? LowHandicap
                : (int)float.Lerp(HighHandicap, LowHandicap, seeds.Coverage * seeds.Coverage);
            bool IsOffered(int seed) => lines?.Fits(seeds.PositionOf(seed), seeds.Flow[seed]) != true;
            LayerChoice.Apply(views, flow, isFilled, seeds, IsOffered, handicap, job.Part(0.7, 0.85));
            Median(flow, isFilled, views[0].Edges, job.Part(0.85, 0.92));
            FlowPolish.Apply(pair, flow, job.Part(0.92, 0.96));
        }

        float[] costs = Occlusions.MatchCosts(views, flow, job.Quiet);
        bool[] isHidden = Occlusions.Find(flow, costs, isFilled, pair.B.NoData);
        float[] confidence = FlowConfidence.Of(flow, pair.Width, costs, isHidden, isFilled, seeds, smooth, job.Part(0.96, 1));
        return new(flow, confidence, isHidden);
    }

    private static void Median(Vector2[] flow, bool[] isFilled, EdgeMap edges, Job job)
    {
        float[] trust = Array.ConvertAll(isFilled, filled => filled ? WeightedMedian.TrustInFilling : 1);
        float[] across = WeightedMedian.Apply(Array.ConvertAll(flow, vector => vector.X), trust, edges, job.Part(0, 0.5));
        float[] down = WeightedMedian.Apply(Array.ConvertAll(flow, vector => vector.Y), trust, edges, job.Part(0.5, 1));
        for (int pixel = 0; pixel < flow.Length; pixel++)
        {
            flow[pixel] = new(across[pixel], down[pixel]);
        }
    }
}
