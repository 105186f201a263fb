namespace Desca;

/// <summary>How many <see cref="TrainingPairs"/> to draw, and how hard the negatives are.</summary>
public sealed record TrainingPairOptions
{
    /// <summary>A thousand matches, each with one negative 4 to 16 pixels away. It equals a new instance.</summary>
    public static TrainingPairOptions Default => new();

    /// <summary>How many matches to draw. There are fewer only if the images have no more.</summary>
    public int CandidateCount { get; init; } = 1000;

    /// <summary>How many distinct negatives follow each match, with the same pixel of the first image: 0 to 1000.</summary>
    public int NegativesPerMatch { get; init; } = 1;

    /// <summary>The least distance in pixels from a negative to the match: 1 to 512.</summary>
    public int MinDistance { get; init; } = 4;

    /// <summary>The greatest distance in pixels from a negative to the match: <see cref="MinDistance"/> to 512.</summary>
    public int MaxDistance { get; init; } = 16;

    /// <summary>How many pixels along each edge of both images to leave out.</summary>
    public int Margin { get; init; }

    /// <summary>The seed of the draw, which gives the same pairs on every machine.</summary>
    public int Seed { get; init; }

    internal void Validate()
    {
        OptionCheck.InRange(CandidateCount, 0, int.MaxValue);
        OptionCheck.InRange(NegativesPerMatch, 0, 1000);
        OptionCheck.InRange(MinDistance, 1, 512);
        OptionCheck.InRange(MaxDistance, MinDistance, 512);
        OptionCheck.InRange(Margin, 0, 1 << 20);
    }
}
