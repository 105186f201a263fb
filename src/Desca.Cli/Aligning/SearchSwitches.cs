using System.CommandLine;

namespace Desca.Cli;

/// <summary>The options that tell the aligner what to look for.</summary>
internal sealed class SearchSwitches
{
    private readonly Option<AlignmentModel?> _model =
        OptionFactory.Choice<AlignmentModel>("--model", "The kind of map to fit.", AlignmentModel.Homography);

    /// <summary>Adds the options to <paramref name="command"/>.</summary>
    public SearchSwitches(Command command) => command.Add(_model);

    public AlignmentModel Model(CommandContext context) => context.Get(_model) ?? AlignmentModel.Homography;

    public ImageAligner Settings(CommandContext context, DescriptorOptions? descriptor, int threads) =>
        new() { ChosenDescriptor = descriptor, MaxThreads = threads, Model = Model(context) };
}
