namespace Desca.Cli;

/// <summary>Where the matrix, the flow and the pictures of an alignment go: files, or in a batch, folders.</summary>
internal sealed record ReportFiles(string? Transform, string? Flow, string? Checkerboard, string? Matches)
{
    private const int LinesDrawn = 40;

    public bool IsEmpty => !Paths.Any();

    public IEnumerable<string> Paths => new[] { Transform, Flow, Checkerboard, Matches }.OfType<string>();

    /// <summary>The files of one image. The two pictures may share a folder, also with the warped images.</summary>
    public ReportFiles For(WarpTask task) => new(
        task.Beside(Transform, ".json"),
        task.Beside(Flow, ".flo"),
        task.Beside(Checkerboard, ".checkerboard.png"),
        task.Beside(Matches, ".matches.png"));

    public void Write(CommandContext context, AlignmentResult result, GrayImage fixedImage, GrayImage moving)
    {
        if (Transform is not null)
        {
            context.WriteText(Transform, HomographyJson.Format(result.Transform) + "\n");
        }

        if (Flow is not null)
        {
            ResultFile.Write(Flow, result.Flow!);
        }

        if (Checkerboard is not null)
        {
            Picture.Checkerboard(fixedImage, result.Warp(moving)).Save(Checkerboard);
        }

        if (Matches is not null)
        {
            int step = result.Inliers.Count / LinesDrawn + 1;
            Picture.OfMatches(fixedImage, moving, result.Inliers.Where((_, i) => i % step == 0)).Save(Matches);
        }
    }
}
