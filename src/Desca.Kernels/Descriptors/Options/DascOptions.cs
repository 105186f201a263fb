namespace Desca;

/// <summary>The settings of DASC (Kim and others, 2015): the gated correlations of seeded pairs of patches.</summary>
public sealed record DascOptions : DescriptorOptions
{
    /// <summary>Makes options that equal <see cref="Default"/>.</summary>
    public DascOptions() => (SupportSize, Angles, Epsilon) = (31, 36, 0.09);

    /// <summary>128 pairs in a 31×31 support window, with guided weights. It expects pixels in 0 to 1.</summary>
    public static DascOptions Default => new();

    /// <summary>How many pairs of log-polar points are drawn, which is the descriptor's length: 1 to 1024.</summary>
    public int PairCount { get; init; } = 128;

    /// <summary>The seed of that draw.</summary>
    public int Seed { get; init; }

    internal override void Validate()
    {
        base.Validate();
        OptionCheck.InRange(PairCount, 1, 1024);
    }
}
