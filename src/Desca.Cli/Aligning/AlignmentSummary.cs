namespace Desca.Cli;

/// <summary>What is printed of one image. It leaves out the flow and the matches, which a long batch could not keep.</summary>
/// <param name="Score">The score of the best map, even if that was refused.</param>
internal sealed record AlignmentSummary(double Score)
{
    public Homography? Transform { get; private init; }

    public int Inliers { get; private init; }

    public int Candidates { get; private init; }

    public double Residual { get; private init; }

    public bool IsMirrored { get; private init; }

    public bool IsAmbiguous { get; private init; }

    public Homography? Rival { get; private init; }

    /// <summary>What the moving file's map coordinates lack, if both files are georeferenced in one system.</summary>
    public (double X, double Y, string Unit)? Shift { get; private init; }

    public static AlignmentSummary Of(AlignmentResult result, ImageGrid fixedGrid, ImageGrid moving) => new(result.Score)
    {
        Transform = result.Transform,
        Inliers = result.Inliers.Count,
        Candidates = result.CandidateCount,
        Residual = result.Residual,
        IsMirrored = result.IsMirrored,
        IsAmbiguous = result.IsAmbiguous,
        Rival = result.Rival,
        Shift = fixedGrid.GetMapShift(moving, result.Transform) is (double x, double y) ? (x, y, fixedGrid.MapUnit!) : null,
    };
}
