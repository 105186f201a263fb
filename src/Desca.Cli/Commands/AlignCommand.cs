using System.CommandLine;

namespace Desca.Cli;

/// <summary><c>desca align</c>: warps one image onto another.</summary>
internal sealed class AlignCommand : PairCommand
{
    private const int LinesDrawn = 40;

    private readonly Option<AlignmentModel?> _model =
        OptionFactory.Choice<AlignmentModel>("--model", "The kind of map to fit.", AlignmentModel.Homography);

    private readonly Option<string?> _transform, _flow, _checkerboard, _matches;

    public AlignCommand()
        : base(
            "align",
            "Warp one image onto another.",
            new("FIXED") { Description = "The image that stays." },
            new("MOVING") { Description = "The image that is warped." },
            OptionFactory.Output("WARPED", "MOVING on the pixels of FIXED, with its own bit depth and channels."))
    {
        Add(_model);
        _transform = AddOutput("--transform", "OUT.json", "Write the 3×3 matrix from MOVING to FIXED.");
        _flow = AddOutput(
            "--flow",
            "OUT.flo",
            "With --model flow, write the flow from FIXED to MOVING.",
            path => OutputGuard.CheckExtension(path, ".flo"));
        _checkerboard = AddPicture("--checkerboard", "Draw squares of FIXED and of the warped image in turn.");
        _matches = AddPicture("--matches", "Draw lines between some of the matched points.");
    }

    protected override int Run(CommandContext context, string output)
    {
        ImageAligner aligner = Descriptor.Aligner(context, context.Get(_model));
        if (context.Get(_flow) is not null && aligner.Model != AlignmentModel.Flow)
        {
            throw new UsageException("--flow needs --model flow.");
        }

        GrayImage fixedImage = ReadFirst(context);
        (RasterImage raster, GrayImage moving) = ReadSecond(context);
        ImageFile.CheckWritable(output, raster);

        if (context.WithProgress("Aligning", progress => aligner.Align(fixedImage, moving, progress)) is not { } result)
        {
            context.ReportError(
                "No alignment was found: the images agree no better than unrelated ones do. They need to show the same scene, "
                + (aligner.Model == AlignmentModel.Translation
                    ? "neither turned nor scaled; for those, try another --model."
                    : "turned by at most 15° and scaled by 0.7 to 1.4."));
            return ExitCode.Failed;
        }

        ImageFile.Write(output, raster.MapChannels(result.Warp));
        IfAsked(context, _transform, path => ResultFile.Write(path, result.Transform));
        IfAsked(context, _flow, path => ResultFile.Write(path, result.Flow!));
        IfAsked(context, _checkerboard, path => Picture.Checkerboard(fixedImage, result.Warp(moving)).Save(path));
        IEnumerable<PointMatch> someInliers = result.Inliers.Where((_, i) => i % (result.Inliers.Count / LinesDrawn + 1) == 0);
        IfAsked(context, _matches, path => Picture.OfMatches(fixedImage, moving, someInliers).Save(path));
        Print(result, context.Output);
        return ExitCode.Done;
    }

    private static void Print(AlignmentResult result, TextWriter output)
    {
        Homography m = result.Transform;
        output.WriteLine($"inliers:  {result.Inliers.Count} of {result.CandidateCount}");
        output.WriteLine($"residual: {result.Residual:F2} px");
        output.WriteLine($"matrix:   {m.M11,12:F6} {m.M12,12:F6} {m.M13,12:F3}");
        output.WriteLine($"          {m.M21,12:F6} {m.M22,12:F6} {m.M23,12:F3}");
        output.WriteLine($"          {m.M31,12:G4} {m.M32,12:G4} {m.M33,12:G4}");
    }
}
