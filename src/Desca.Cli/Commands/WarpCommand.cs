using System.CommandLine;

namespace Desca.Cli;

/// <summary><c>desca warp</c>: applies a saved matrix or flow to other images.</summary>
internal sealed class WarpCommand : ToolCommand
{
    private readonly Argument<string[]> _images = new("IMAGE")
    {
        Description = "Images on the pixels of the one that was aligned, or folders of them.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> _transform =
        new("--transform") { Description = "The matrix from IMAGE to FIXED, as 'desca align' writes it.", HelpName = "M.json" };

    private readonly Option<string?> _flow =
        new("--flow") { Description = "Or the flow from FIXED to IMAGE, as 'align' or 'flow' writes it.", HelpName = "F.flo" };

    private readonly Option<string> _like = new("--like")
    {
        Description = "The image whose size, georeferencing and orientation the outputs take.",
        HelpName = "FIXED",
        Required = true,
    };

    private readonly Option<string> _output =
        OptionFactory.Output("OUT", "The warped image, or a folder that gets a file for each.");
    private readonly Option<int?> _page =
        OptionFactory.Number("--page", "Warp only this page of a TIFF file, from 0.", minimum: 0);

    private readonly Option<int?> _threads =
        OptionFactory.Number("--threads", "The most threads to use. [default: one a core]", minimum: 1);

    private readonly WarpSwitches _warp;

    public WarpCommand()
        : base("warp", "Apply a saved matrix or flow to other images, such as labels or further bands.")
    {
        Add(_images);
        Array.ForEach<Option>([_transform, _flow, _like, _output], Add);
        _warp = new(this);
        Add(_page);
        Add(_threads);
    }

    public override int Run(CommandContext context)
    {
        (string? transform, string? flow, string like) =
            (context.Get(_transform), context.Get(_flow), context.GetRequired(_like));
        if ((transform is null) == (flow is null))
        {
            throw new UsageException("Give either --transform or --flow.");
        }

        WarpPlan whole = _warp.Plan(context, context.Get(_images), context.GetRequired(_output));
        WarpPlan plan = _warp.Share(context, whole);
        int? page = context.Get(_page);
        int threads = context.Get(_threads) ?? Environment.ProcessorCount;
        WarpSettings settings = _warp.Settings(context, new() { Page = page ?? 0 }, page is not null, threads);

        using ImageSource fixedSource = ImageSource.Open(like);
        WarpInput fixedImage = _warp.Fixed(context, settings, fixedSource, page: null);
        ImageGrid grid = fixedImage.Warp.Grid;
        ImageWarp warp = flow is null
            ? settings.WarpBy(ResultFile.ReadHomography(transform!), null, grid)
            : settings.WarpBy(Homography.Identity, ResultFile.ReadFlow(flow), grid);

        var batch = new WarpBatch(context, plan, settings, new SavedWarp(warp, fixedImage));
        batch.CheckOutputs(whole, [transform, flow]);
        batch.Run();
        AlignmentText.PrintCrop(batch.Crop, context.Output);
        batch.Summarise("warped");
        return batch.ExitCode;
    }
}
