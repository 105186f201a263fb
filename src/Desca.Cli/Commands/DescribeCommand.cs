using System.CommandLine;

namespace Desca.Cli;

/// <summary><c>desca describe</c>: writes the descriptors of one image or of a batch.</summary>
internal sealed class DescribeCommand : ToolCommand
{
    private readonly Argument<string[]> _images = new("IMAGE")
    {
        Description = "Image files, or folders of them.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _output = OptionFactory.Output(
        "OUT", "A .npy file for one image, a .parquet file for any number, or a folder that gets a file for each.");

    private readonly Option<int?> _stride =
        OptionFactory.Number("--stride", "Describe every N-th pixel in both directions.", minimum: 1, fallback: 1);

    private readonly Option<DescriptorFormat?> _format =
        OptionFactory.Choice<DescriptorFormat>("--format", "The format of the files in an output folder.", DescriptorFormat.Npy);

    private readonly Option<bool> _recursive =
        new("--recursive", "-r") { Description = "Look in the folders within folders too." };
    private readonly Option<bool> _skipExisting =
        new("--skip-existing") { Description = "Leave finished outputs alone, to resume a batch." };
    private readonly DescriptorSwitches _descriptor;
    private readonly InputSwitches _input;

    public DescribeCommand()
        : base("describe", "Write the descriptors of images as NumPy arrays or Parquet tables.")
    {
        Add(_images);
        Add(_output);
        Add(_stride);
        _descriptor = new(this);
        _input = new(this);
        Add(_format);
        Add(_recursive);
        Add(_skipExisting);
    }

    public override int Run(CommandContext context)
    {
        DescaExtractor extractor = _descriptor.Extractor(context);
        var plan = DescribePlan.Create(
            context.Get(_images), context.GetRequired(_output), context.Get(_format), context.Get(_recursive));
        var batch = new DescribeBatch(context, plan, extractor, context.Get(_stride) ?? 1, _input.Options(context));
        return batch.Run(context.Get(_skipExisting));
    }
}
