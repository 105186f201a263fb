namespace Desca.Cli;

/// <summary>Aligns each image of a batch onto the fixed one, which it decodes and prepares once, when first needed.</summary>
internal sealed class BatchAligner(
    CommandContext context,
    WarpPlan plan,
    WarpSettings settings,
    ImageAligner aligner,
    ReportFiles reports,
    WarpInput fixedImage) : IWarpFinder
{
    private readonly Dictionary<WarpTask, AlignmentSummary> _summaries = [];
    private GrayImage? _prepared;

    public WarpInput Fixed => fixedImage;

    public IReadOnlyDictionary<WarpTask, AlignmentSummary> Summaries => _summaries;

    private ImageGrid Grid => Fixed.Warp.Grid;

    public IEnumerable<string> FurtherOutputs(WarpTask task) => task.IsFixed ? [] : reports.For(task).Paths;

    public (ImageWarp Warp, RasterImage Decoded) Find(WarpTask task, ImageSource source)
    {
        var movingGrid = ImageGrid.Of(source, settings.ReadOptions.Page);
        GrayImage prepared = _prepared ??= fixedImage.Source!.ReadGray();
        (RasterImage raster, GrayImage gray) = source.ReadBoth();
        if (task.Output is string output)
        {
            ImageFile.CheckWritable(output, raster);
        }

        string label = plan.IsBatch
            ? $"{Array.IndexOf(plan.Tasks, task) + 1}/{plan.Tasks.Length} {Path.GetFileName(task.Input)}"
            : "Aligning";
        AlignmentResult result = context.WithProgress(label, progress => aligner.Align(prepared, gray, progress))
            ?? throw new RefusalException("No alignment was found: the images agree no better than unrelated ones do.");
        _summaries[task] = AlignmentSummary.Of(result, Grid, movingGrid);
        reports.For(task).Write(context, result, prepared, gray);
        return (settings.WarpBy(result.Transform, result.Flow, Grid), raster);
    }
}
