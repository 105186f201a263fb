namespace Desca;

/// <summary>
/// The settings of DeSCA, of SiSCA, which is DeSCA without its <see cref="DeepLayer"/>, and of the near-field and orientation
/// layers that can follow or replace it.
/// </summary>
/// <remarks>A released preset never changes, so models trained on it stay valid.</remarks>
public sealed record DescaOptions : DescriptorOptions
{
    /// <summary>Makes options that equal <see cref="Default"/>.</summary>
    public DescaOptions() => (PatchSize, Weighting, GateBandwidth) = (3, PatchWeighting.Uniform, 1);

    /// <summary>DeSCA tuned on real cross-modal pairs: 585 values, the same for a·f + b as for f.</summary>
    /// <remarks>Each preset is a new instance, because configuration binding overwrites the one that it finds.</remarks>
    public static DescaOptions Default => new();

    /// <summary>The settings of Kim, Min, Lin and Sohn (2016): 585 values. It expects pixels in 0 to 1.</summary>
    public static DescaOptions Paper => new()
    {
        PatchSize = 5,
        Weighting = PatchWeighting.Guided,
        VarianceFloor = 1e-6,
        RelativeVarianceFloor = 0,
        SampleDilation = 1,
        SampleWindowSize = null,
        WindowDilation = 1,
        PyramidShape = PyramidShape.RingsAndSectors,
        SignedGate = false,
        GateBandwidth = 0.5,
        SubtractMean = false,
    };

    /// <summary><see cref="Default"/> followed by the near-field layer: 807 values, and fewer wrong matches.</summary>
    public static DescaOptions Extended => new() { NearFieldShare = 0.75 };

    /// <summary>
    /// The orientation layer alone, which is not the paper's: 442 values, the same for a·f + b as for f. It is the fastest
    /// preset, and gives the fewest wrong matches.
    /// </summary>
    public static DescaOptions Compact => new() { OrientationShare = 1 };

    /// <summary>How many of the log-polar points are drawn as samples, N_K.</summary>
    public int SampleCount { get; init; } = 32;

    /// <summary>The seed of that draw.</summary>
    public int Seed { get; init; }

    /// <summary>The number of levels of the circular pyramid, N_S: 1 to 6.</summary>
    public int PyramidLevels { get; init; } = 3;

    /// <summary>How the levels of the pyramid split their bins.</summary>
    public PyramidShape PyramidShape { get; init; } = PyramidShape.Sectors;

    /// <summary>Whether the mean surface of each bin's samples is pooled too. Without it the descriptor is SiSCA.</summary>
    public bool DeepLayer { get; init; } = true;

    /// <summary>
    /// The factor on each sample's distance from the pixel: 1 to 8. A wide layout is more telling, a narrow one sharper.
    /// </summary>
    public int SampleDilation { get; init; } = 4;

    /// <summary>
    /// The side of a window around each sample in which the sample is compared with its neighbours: odd, 3 to 31.
    /// With <see langword="null"/>, every sample is compared with the whole support window, as in the paper.
    /// </summary>
    public int? SampleWindowSize { get; init; } = 3;

    /// <summary>The distance in pixels between the positions of the window: 1 to 8.</summary>
    public int WindowDilation { get; init; } = 2;

    /// <summary>
    /// What is added to each patch's variance, in squared intensity. At 0 the scale of the image has no effect on it.
    /// </summary>
    public double VarianceFloor { get; init; }

    /// <summary>
    /// The share of the neighbourhood's variance that is added too, so that noise beside structure counts less: 0 to 10.
    /// </summary>
    public double RelativeVarianceFloor { get; init; } = 0.15;

    /// <summary>Whether the gate keeps the sign of a correlation. The paper drops it.</summary>
    public bool SignedGate { get; init; } = true;

    /// <summary>Whether the descriptor's mean is subtracted before the norm. A flat neighbourhood then gives zeros.</summary>
    public bool SubtractMean { get; init; } = true;

    /// <summary>
    /// The near-field layer's share of the squared length that the orientation layer leaves: 0 leaves the near-field layer out,
    /// and 1 leaves DeSCA out.
    /// </summary>
    public double NearFieldShare { get; init; }

    /// <summary>The distance in pixels between the points of the near-field layer's lattice: 1 to 16.</summary>
    public int NearFieldSpacing { get; init; } = 6;

    /// <summary>The orientation layer's share of the squared length: 0 leaves the layer out, and 1 keeps nothing else.</summary>
    public double OrientationShare { get; init; }

    /// <summary>The distance in pixels between the points of the orientation layer's lattice: 1 to 8.</summary>
    public int OrientationSpacing { get; init; } = 3;

    /// <summary>
    /// The number of points along a side of that lattice: odd, 3 to 31. A large lattice is more telling, a small one sharper.
    /// </summary>
    public int OrientationLatticeSize { get; init; } = 15;

    /// <summary>
    /// The σ, in pixels, of the Gaussian that smooths the image for the orientation layer: 0 to 4. Raise it for noisy or blurred
    /// images.
    /// </summary>
    public double OrientationBlur { get; init; } = 0.7;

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
        OptionCheck.InRange(OrientationShare, 0, 1);
        OptionCheck.InRange(OrientationSpacing, 1, 8);
        OptionCheck.Odd(OrientationLatticeSize, 3, 31);
        OptionCheck.InRange(OrientationBlur, 0, 4);
    }
}
