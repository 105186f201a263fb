using System.CommandLine;

namespace Desca.Cli;

/// <summary><c>desca flow</c>: where each pixel of one image went in another.</summary>
internal sealed class FlowCommand : PairCommand
{
    private readonly Option<FlowChoice?> _optimizer =
        OptionFactory.Choice<FlowChoice>("--optimizer", "How displacements are chosen.", FlowChoice.PatchMatch);

    private readonly Option<int?> _maxDisplacement = OptionFactory.Number(
        "--max-displacement",
        "How far to search along each axis, up to 1024.",
        1,
        new FlowMatcher().MaxDisplacement,
        maximum: 1024);

    private readonly Option<bool> _keepHoles =
        new("--keep-holes") { Description = "Mark as unknown where the two directions disagree." };
    private readonly Option<string?> _confidence, _picture, _warped;

    public FlowCommand()
        : base(
            "flow",
            "Find where each pixel of one image lies in another.",
            new("A") { Description = "The first image." },
            new("B") { Description = "The second image. A's pixel p shows what B's p + flow shows." },
            OptionFactory.Output("OUT.flo", "The flow of A's pixels."))
    {
        Add(_optimizer);
        Add(_maxDisplacement);
        Add(_keepHoles);
        _confidence = AddConfidence();
        _picture = AddPicture("--picture", "Draw the flow on the colour wheel.");
        _warped = AddOutput("--warped", "OUT", "Write B warped onto A, with its own bit depth and channels.");
    }

    protected override int Run(CommandContext context, string output)
    {
        OutputGuard.CheckExtension(output, ".flo");
        FlowMatcher matcher =
            Descriptor.Flow(context, context.Get(_optimizer), context.Get(_maxDisplacement), !context.Get(_keepHoles));
        GrayImage a = ReadFirst(context);
        (RasterImage raster, GrayImage b) = ReadSecond(context);
        IfAsked(context, _warped, path => ImageFile.CheckWritable(path, raster));

        FlowResult result = context.WithProgress("Matching", progress => matcher.Match(a, b, progress));
        ResultFile.Write(output, result.Flow);
        IfAsked(context, _confidence, path => ImageFile.Write(path, ConfidenceImage(path, result.Confidence)));
        IfAsked(context, _picture, path => Picture.Of(result.Flow).Save(path));
        IfAsked(context, _warped, path => ImageFile.Write(path, raster.MapChannels(result.Flow.Warp)));
        context.Output.WriteLine(Summary(result.Confidence, "the same in both directions"));
        return ExitCode.Done;
    }
}
