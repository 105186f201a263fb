using System.Drawing;
using System.Numerics;

namespace Desca;

/// <summary>
/// Solves one flow problem from coarse to fine, along two tracks. The direct track is the optimiser's own result, which keeps
/// the jumps at the outlines of objects. The smooth track bends image B by a plate and matches again, which follows stretch and
/// shear and bridges weak areas. In the end each pixel takes the better of the two.
/// </summary>
internal sealed class FlowSolver(DescaExtractor extractor, FlowOptimizer optimizer, int maxDisplacement, int components)
{
    /// <summary>A level is searched outright once its pixels times the square of its reach are no more than this.</summary>
    private const long SmallEnough = 3_000_000;

    /// <summary>How far each track looks from where it starts.</summary>
    private const int DirectRadius = 3, UnbentRadius = 2;

    /// <summary>
    /// SIFT flow's α, d and η, for costs that are 1 between unrelated pixels and displacements of the whole reach.
    /// </summary>
    private const float Slope = 0.1f, Cap = 0.4f, PreferenceForRest = 0.03f;

    private ThinPlateFlow? _plate;
    private (Point[] There, Point[] Back)? _coarser;

    public (Vector2[] Flow, float[] Confidence) Solve(GrayImage a, GrayImage b, Job job)
    {
        (CheckedFlow direct, (CheckedFlow, float[])? smooth) = SolveLevel(a, b, 1, job.Part(0, 0.9));
        return FlowFusion.Fuse(direct, smooth, _plate!, new EdgeMap(a), job.Part(0.9, 1));
    }

    private (CheckedFlow Direct, (CheckedFlow, float[])? Smooth) SolveLevel(GrayImage a, GrayImage b, int scale, Job job)
    {
        int reach = Math.Min(SimdMath.CeilingDivide(maxDisplacement, scale), Math.Max(a.Width, a.Height));
        bool isExhaustive = optimizer == FlowOptimizer.WinnerTakesAll;
        if (!isExhaustive && a.Pixels.Length * Math.Pow(Math.Max(reach, 8), 2) > SmallEnough)
        {
            SolveLevel(Resampling.Halve(a, job.Quiet), Resampling.Halve(b, job.Quiet), 2 * scale, job.Part(0, 0.4));
            job = job.Part(0.4, 1);
        }

        // The plate takes its shape on the small levels, where passes are cheap.
        int passes = isExhaustive ? 0 : scale == 1 ? 1 : 3;
        Job Pass(int pass) => job.Part((double)pass / (passes + 1), (pass + 1.0) / (passes + 1));
        var projection = PrincipalComponents.Fit(extractor, [a, b], components);
        DescriptorField from = DescriptorField.Compute(extractor, projection, a, 1, job.Quiet);
        FlowLevel Towards(GrayImage image) =>
            new(from, DescriptorField.Compute(extractor, projection, image, 1, job.Quiet), reach);

        CheckedFlow direct = MatchDirectly(Towards(b), Pass(0));
        _plate = new ThinPlateFlow(a.Width, a.Height, _plate);
        _plate.Fit(direct, job);
        (CheckedFlow Flow, float[] PlateCosts)? smooth = null;
        for (int pass = 1; pass <= passes; pass++)
        {
            smooth = MatchUnbent(Towards(_plate.Unbend(b, job.Quiet)), _plate, Pass(pass));
            _plate.Fit(smooth.Value.Flow, job);
        }

        return (direct, smooth);
    }

    private CheckedFlow MatchDirectly(FlowLevel level, Job job)
    {
        int radius = _coarser is null ? level.Reach : DirectRadius;
        Point[] there = Optimize(level, level.Inherit(_coarser?.There), radius, job.Part(0, 0.5));
        Point[] back = Optimize(level.Reversed, level.Inherit(_coarser?.Back), radius, job.Part(0.5, 1));
        _coarser = (there, back);
        return CheckedFlow.Of(level, there, back, job.Quiet);
    }

    /// <summary>Finds what the plate has left over, and adds the plate to it.</summary>
    private (CheckedFlow Flow, float[] PlateCosts) MatchUnbent(FlowLevel level, ThinPlateFlow plate, Job job)
    {
        Point[] there = Optimize(level, level.Inherit(null), UnbentRadius, job.Part(0, 0.5));
        Point[] back = Optimize(level.Reversed, level.Inherit(null), UnbentRadius, job.Part(0.5, 1));
        CheckedFlow flow = CheckedFlow.Of(level, there, back, job.Quiet);
        for (int pixel = 0; pixel < there.Length; pixel++)
        {
            ref Measurement rest = ref flow.Measurements[pixel];
            rest = rest with { Flow = rest.Flow + plate.At(flow.PositionOf(pixel) + rest.Flow) };
        }

        return (flow, level.CostsOf(level.Inherit(null), job.Quiet));
    }

    private Point[] Optimize(FlowLevel level, Point[] start, int radius, Job job) => optimizer switch
    {
        FlowOptimizer.WinnerTakesAll => ExhaustiveSearch.Solve(level, job),
        FlowOptimizer.PatchMatch => PatchMatch.Solve(level, start, radius, job),
        _ => SiftFlow(level, start, radius, job),
    };

    private static Point[] SiftFlow(FlowLevel level, Point[] start, int radius, Job job)
    {
        float perPixel = PreferenceForRest / level.Reach;
        using var propagation = new BeliefPropagation(level.Width, start, radius, Slope, Cap);
        return propagation.Solve(
            (x, y, dx, dy) => level.Cost(x, y, dx, dy) + perPixel * (Math.Abs(dx) + Math.Abs(dy)), rounds: 2, job);
    }
}
