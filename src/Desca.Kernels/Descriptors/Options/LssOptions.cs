using System.Drawing;

namespace Desca;

/// <summary>
/// The settings of LSS (Shechtman and Irani, 2007): how alike the centre patch and the best of each log-polar bin are.
/// </summary>
public sealed record LssOptions : DescriptorOptions
{
    private LssOptions()
    {
    }

    /// <summary>4 × 16 bins in a 31×31 support window, with uniform weights. It expects pixels in 0 to 1.</summary>
    public static LssOptions Default { get; } = new() { SupportSize = 31, Weighting = PatchWeighting.Uniform };

    internal override Point[] DrawSamples() => [];

    internal override DescriptorLayout CreateLayout(Point[] samples) => new(SurfaceLayout.ForLss(this), null);
}
