using System.Drawing;

namespace Desca;

/// <summary>The settings of DeSCA, and of SiSCA, which is DeSCA without its <see cref="DeepLayer"/>.</summary>
/// <remarks>A released preset never changes, so models trained on it stay valid.</remarks>
public sealed record DescaOptions : DescriptorOptions
{
    private DescaOptions()
    {
    }

    /// <summary>The settings of Kim, Min, Lin and Sohn (2016): 585 values. It expects pixels in 0 to 1.</summary>
    public static DescaOptions Paper { get; } = new();

    /// <summary>DeSCA tuned on real cross-modal pairs: 585 values, the same for a·f + b as for f.</summary>
    public static DescaOptions Default { get; } = Paper with
    {
        PatchSize = 3,
        Weighting = PatchWeighting.Uniform,
        VarianceFloor = 0,
        RelativeVarianceFloor = 0.15,
        SampleDilation = 4,
        SampleWindowSize = 3,
        WindowDilation = 2,
        PyramidShape = PyramidShape.Sectors,
        SignedGate = true,
        GateBandwidth = 1,
        SubtractMean = true,
    };

    /// <summary><see cref="Default"/> followed by the near-field layer: 807 values, and the fewest wrong matches.</summary>
    public static DescaOptions Extended { get; } = Default with { NearFieldShare = 0.75 };

    /// <summary>How many of the log-polar points are drawn as samples, N_K.</summary>
    public int SampleCount { get; init; } = 32;

    /// <summary>The seed of that draw.</summary>
    public int Seed { get; init; }

    /// <summary>The number of levels of the circular pyramid, N_S: 1 to 6.</summary>
    public int PyramidLevels { get; init; } = 3;

    /// <summary>How the levels of the pyramid split their bins.</summary>
    public PyramidShape PyramidShape { get; init; }

    /// <summary>Whether the mean surface of each bin's samples is pooled too. Without it the descriptor is SiSCA.</summary>
    public bool DeepLayer { get; init; } = true;

    /// <summary>
    /// The factor on each sample's distance from the pixel: 1 to 8. A wide layout is more telling, a narrow one sharper.
    /// </summary>
    public int SampleDilation { get; init; } = 1;

    /// <summary>
    /// The side of a window around each sample in which the sample is compared with its neighbours: odd, 3 to 31.
    /// With <see langword="null"/>, every sample is compared with the whole support window, as in the paper.
    /// </summary>
    public int? SampleWindowSize { get; init; }

    /// <summary>The distance in pixels between the positions of the window: 1 to 8.</summary>
    public int WindowDilation { get; init; } = 1;

    /// <summary>
    /// What is added to each patch's variance, in squared intensity. At 0 the scale of the image has no effect on it.
    /// </summary>
    public double VarianceFloor { get; init; } = 1e-6;

    /// <summary>
    /// The share of the neighbourhood's variance that is added too, so that noise beside structure counts less: 0 to 10.
    /// </summary>
    public double RelativeVarianceFloor { get; init; }

    /// <summary>Whether the gate keeps the sign of a correlation. The paper drops it.</summary>
    public bool SignedGate { get; init; }

    /// <summary>Whether the descriptor's mean is subtracted before the norm. A flat neighbourhood then gives zeros.</summary>
    public bool SubtractMean { get; init; }

    /// <summary>The near-field layer's share of the squared length: 0 leaves the layer out, and 1 keeps nothing else.</summary>
    public double NearFieldShare { get; init; }

    /// <summary>The distance in pixels between the points of the near-field layer's lattice: 1 to 16.</summary>
    public int NearFieldSpacing { get; init; } = 6;

    internal override void Validate()
    {
        base.Validate();
        OptionCheck.InRange(SampleCount, 1, 1024);
        OptionCheck.InRange(PyramidLevels, 1, 6);
        OptionCheck.Defined(PyramidShape);
        OptionCheck.InRange(SampleDilation, 1, 8);
        OptionCheck.Odd(SampleWindowSize ?? 3, 3, 31, nameof(SampleWindowSize));
        OptionCheck.InRange(WindowDilation, 1, 8);
        OptionCheck.InRange(VarianceFloor, 0, 1e12);
        OptionCheck.InRange(RelativeVarianceFloor, 0, 10);
        OptionCheck.InRange(NearFieldShare, 0, 1);
        OptionCheck.InRange(NearFieldSpacing, 1, 16);
    }

    internal override Point[] DrawSamples() => LogPolar.DrawPoints(this, SampleCount, Seed);

    internal override DescriptorLayout CreateLayout(Point[] samples) => new(
        NearFieldShare < 1 ? SurfaceLayout.ForDesca(this, samples) : null,
        NearFieldShare > 0 ? new NearFieldLayout(NearFieldSpacing, NearFieldShare) : null);
}
