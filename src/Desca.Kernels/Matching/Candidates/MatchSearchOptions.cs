namespace Desca;

/// <summary>Which points of one image to look for in another, where to look, and how many candidates to keep.</summary>
public sealed record MatchSearchOptions
{
    /// <summary>The three best candidates within 32 pixels, for every eighth pixel. It equals a new instance.</summary>
    public static MatchSearchOptions Default => new();

    /// <summary>The distance in pixels between the sampled points of the first image.</summary>
    public int Stride { get; init; } = 8;

    /// <summary>
    /// How far a candidate may lie from the point's own coordinates, along x and along y. With <see langword="null"/> the whole
    /// second image is searched, which costs time in proportion to its area.
    /// </summary>
    public int? SearchRadius { get; init; } = 32;

    /// <summary>The most candidates that a point gets: 1 to 16.</summary>
    public int CandidateCount { get; init; } = 3;

    /// <summary>
    /// A point's candidates lie more than this many pixels apart: 0 to 16. Nearer pixels are the same match, not its rivals.
    /// </summary>
    public int RivalDistance { get; init; } = 4;

    /// <summary>
    /// How many pixels a right match may be off the truth, a mutual one off its starting point, and a supporting neighbour's
    /// motion off the match's own.
    /// </summary>
    public double Tolerance { get; init; } = 3;

    internal void Validate()
    {
        OptionCheck.InRange(Stride, 1, 1 << 20);
        OptionCheck.InRange(SearchRadius ?? 0, 0, 1 << 20, nameof(SearchRadius));
        OptionCheck.InRange(CandidateCount, 1, 16);
        OptionCheck.InRange(RivalDistance, 0, 16);
        OptionCheck.InRange(Tolerance, 0, 1 << 20);
    }
}
