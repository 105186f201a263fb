namespace Desca;

/// <summary>One search for proposals.</summary>
/// <param name="Range">The poses to try.</param>
/// <param name="Side">The side of a square with the area of the smaller thumbnail.</param>
/// <param name="AboveRatio">Only scales at which the larger thumbnail is more than so many times as wide are tried.</param>
/// <param name="MostRatio">And at most so many times. The time grows with its square.</param>
internal sealed record SearchPlan(PoseRange Range, int Side, double AboveRatio = 0, double MostRatio = SearchPlan.LargestRatio)
{
    /// <summary>Enough to put the true pose first for nearly all pairs.</summary>
    public const int UsualSide = 32;

    /// <summary>A chip may be this many times narrower than its scene, which then has a thumbnail of a megapixel.</summary>
    public const double LargestRatio = 34;

    /// <summary>The ratio for images that show about the same.</summary>
    public const double CloseRatio = 2.2;

    /// <summary>The sides for faint pairs, and for the many stretches where they would take too long otherwise.</summary>
    private const int LargeSide = 52, SmallSide = 24;

    /// <summary>The ratios for the scales that are promised, and for a chip in a scene.</summary>
    private const double UsualRatio = 5, ChipRatio = 12;

    /// <summary>The searches that cover a range and its mirror image, the cheap and likely ones first.</summary>
    /// <param name="range">The poses without a mirror or a stretch.</param>
    /// <param name="allowsStretch">Whether the model has one.</param>
    /// <param name="allowsMirror">If not, the slowest mirrored searches are left out: they only explain a refusal.</param>
    public static IEnumerable<SearchPlan> Covering(PoseRange range, bool allowsStretch, bool allowsMirror)
    {
        PoseRange mirrored = range.Mirrored;
        IEnumerable<SearchPlan> Stretched(PoseRange plain) => !allowsStretch ? [] :
            from stretched in Stretches(plain)
            let close = new SearchPlan(stretched, UsualSide, 0, CloseRatio)
            from plan in new[] { close, new(stretched, SmallSide, CloseRatio, UsualRatio) }
            select plan;
        return
        [
            new(range, UsualSide, 0, UsualRatio),
            new(mirrored, UsualSide, 0, UsualRatio),
            new(range, UsualSide, UsualRatio, ChipRatio),
            new(range, LargeSide, 0, UsualRatio),
            .. Stretched(range),
            new(mirrored, LargeSide, 0, allowsMirror ? UsualRatio : CloseRatio),
            new(range, UsualSide, ChipRatio),
            new(mirrored, UsualSide, UsualRatio, allowsMirror ? LargestRatio : ChipRatio),
            .. allowsMirror ? Stretched(mirrored) : [],
        ];
    }

    /// <summary>No stretch of up to 1.7 lies more than 15 % from one of these, or from none.</summary>
    public static PoseRange[] Stretches(PoseRange range) =>
        [range.Stretched(1.28, directions: 6), range.Stretched(1.6, directions: 12)];
}
