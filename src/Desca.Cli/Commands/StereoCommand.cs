using System.CommandLine;

namespace Desca.Cli;

/// <summary><c>desca stereo</c>: the disparities of a rectified pair.</summary>
internal sealed class StereoCommand : PairCommand
{
    private readonly Option<int?> _maxDisparity =
        OptionFactory.Number("--max-disparity", "The largest disparity to try.", minimum: 1);
    private readonly Option<StereoChoice?> _optimizer =
        OptionFactory.Choice<StereoChoice>("--optimizer", "How disparities are chosen.", StereoChoice.Sgm);

    private readonly Option<bool> _keepHoles = new("--keep-holes") { Description = "Write ∞ where the two views disagree." };
    private readonly Option<int?> _row =
        OptionFactory.Number("--row", "The scan line of --cost-profile. [default: the middle]", 0);
    private readonly Option<string?> _confidence, _picture, _costProfile;

    public StereoCommand()
        : base(
            "stereo",
            "Find the disparities of a rectified pair.",
            new("LEFT") { Description = "The left view." },
            new("RIGHT") { Description = "The right view. Left pixel x shows what right pixel x − d shows." },
            OptionFactory.Output("OUT.pfm", "The disparities of the left view."))
    {
        _maxDisparity.Required = true;
        Add(_maxDisparity);
        Add(_optimizer);
        Add(_keepHoles);
        _confidence = AddConfidence();
        _picture = AddPicture("--picture", "Draw the disparities in colour.");
        _costProfile = AddPicture("--cost-profile", "Draw the matching costs along one scan line.");
        Add(_row);
    }

    protected override int Run(CommandContext context, string output)
    {
        OutputGuard.CheckExtension(output, ".pfm");
        StereoMatcher matcher = Descriptor.Stereo(context, context.Get(_optimizer), fillHoles: !context.Get(_keepHoles));
        (GrayImage left, GrayImage right) = (ReadFirst(context), ReadSecond(context).Gray);
        (int maxDisparity, int row) = (context.GetRequired(_maxDisparity)!.Value, context.Get(_row) ?? left.Height / 2);
        if (row >= left.Height)
        {
            throw new UsageException($"--row must be less than the height, {left.Height}, but it is {row}.");
        }

        StereoResult result = context.WithProgress("Matching", progress => matcher.Match(left, right, maxDisparity, progress));
        ResultFile.Write(output, result.Disparity);
        IfAsked(context, _confidence, path => ImageFile.Write(path, ConfidenceImage(path, result.Confidence)));
        IfAsked(context, _picture, path => Picture.Of(result.Disparity).Save(path));
        IfAsked(context, _costProfile, path =>
            Picture.OfCostProfile(matcher.GetCostProfile(left, right, maxDisparity, row), result.Disparity, row).Save(path));
        context.Output.WriteLine(Summary(result.Confidence, "with a clear match in both views"));
        return ExitCode.Done;
    }
}
