using System.CommandLine;

namespace Desca.Cli;

/// <summary>The options that write an alignment itself, or pictures of it.</summary>
internal sealed class ReportSwitches
{
    private readonly Option<string?> _transform = OptionFactory.OptionalOutput(
        "--transform",
        "OUT.json",
        "Write the 3×3 matrix from MOVING to FIXED. In a batch, this and the next three name folders.");

    private readonly Option<string?> _flow =
        OptionFactory.OptionalOutput("--flow", "OUT.flo", "With --model flow, write the flow from FIXED to MOVING.");

    private readonly Option<string?> _checkerboard =
        OptionFactory.OptionalOutput("--checkerboard", "OUT.png", "Draw squares of FIXED and of the warped image in turn.");

    private readonly Option<string?> _matches =
        OptionFactory.OptionalOutput("--matches", "OUT.png", "Draw lines between some of the matched points.");

    /// <summary>Adds the options to <paramref name="command"/>.</summary>
    public ReportSwitches(Command command) => Array.ForEach<Option>([_transform, _flow, _checkerboard, _matches], command.Add);

    public ReportFiles Files(CommandContext context, bool isBatch, AlignmentModel model)
    {
        var files =
            new ReportFiles(context.Get(_transform), context.Get(_flow), context.Get(_checkerboard), context.Get(_matches));
        if (files.Flow is not null && model != AlignmentModel.Flow)
        {
            throw new UsageException("--flow needs --model flow.");
        }

        foreach (Option<string?> option in new[] { _transform, _flow, _checkerboard, _matches })
        {
            if (context.Get(option) is not string path)
            {
                continue;
            }

            if (isBatch && !WarpPlan.NamesFolder(path, isOneFile: false))
            {
                throw new UsageException(
                    $"In a batch, {option.Name} writes a file for each image, so it needs a folder and not '{path}'.");
            }

            if (!isBatch && option == _flow)
            {
                OutputGuard.CheckExtension(path, ".flo");
            }
            else if (!isBatch && option != _transform)
            {
                Picture.CheckWritable(path);
            }
        }

        return files;
    }
}
