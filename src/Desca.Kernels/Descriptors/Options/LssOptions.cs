namespace Desca;

/// <summary>
/// The settings of LSS (Shechtman and Irani, 2007): how alike the centre patch and the best of each log-polar bin are.
/// </summary>
public sealed record LssOptions : DescriptorOptions
{
    /// <summary>Makes options that equal <see cref="Default"/>.</summary>
    public LssOptions() => (SupportSize, Weighting) = (31, PatchWeighting.Uniform);

    /// <summary>4 × 16 bins in a 31×31 support window, with uniform weights. It expects pixels in 0 to 1.</summary>
    public static LssOptions Default => new();
}
