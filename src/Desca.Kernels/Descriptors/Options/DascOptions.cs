using System.Drawing;

namespace Desca;

/// <summary>The settings of DASC (Kim and others, 2015): the gated correlations of seeded pairs of patches.</summary>
public sealed record DascOptions : DescriptorOptions
{
    private DascOptions()
    {
    }

    /// <summary>128 pairs in a 31×31 support window, with guided weights. It expects pixels in 0 to 1.</summary>
    public static DascOptions Default { get; } = new() { SupportSize = 31, Angles = 36, Epsilon = 0.09 };

    /// <summary>How many pairs of log-polar points are drawn, which is the descriptor's length: 1 to 1024.</summary>
    public int PairCount { get; init; } = 128;

    /// <summary>The seed of that draw.</summary>
    public int Seed { get; init; }

    internal override void Validate()
    {
        base.Validate();
        OptionCheck.InRange(PairCount, 1, 1024);
    }

    internal override Point[] DrawSamples() => LogPolar.DrawPairs(this, PairCount, Seed);

    internal override DescriptorLayout CreateLayout(Point[] samples) => new(SurfaceLayout.ForDasc(this, samples), null);
}
