using System.CommandLine;

namespace Desca.Cli;

/// <summary><c>desca evaluate</c>: scores descriptors and matchers on pairs with known answers.</summary>
internal sealed class EvaluateCommand : ToolCommand
{
    private const string DefaultOutput = "evaluation.json";

    private static readonly (string, DescriptorOptions)[] Presets =
    [
        ("desca default", DescaOptions.Default), ("desca paper", DescaOptions.Paper), ("desca extended", DescaOptions.Extended),
        ("desca compact", DescaOptions.Compact),
    ];

    private readonly Argument<string> _folder =
        new("FOLDER") { Description = "A case, a folder of cases, or a folder of such folders." };
    private readonly Option<string?> _output = OptionFactory.OptionalOutput(
        "--output", "OUT.json", $"Where the scores of every case go, or - for standard output. [default: {DefaultOutput}]");

    private readonly Option<StereoChoice?> _stereoOptimizer =
        OptionFactory.Choice<StereoChoice>("--stereo-optimizer", "The optimiser for stereo cases.", StereoChoice.Sgm);

    private readonly Option<FlowChoice?> _flowOptimizer =
        OptionFactory.Choice<FlowChoice>("--flow-optimizer", "The optimiser for flow cases.", FlowChoice.PatchMatch);

    private readonly DescriptorSwitches _descriptor;

    public EvaluateCommand()
        : base("evaluate", "Score the presets and the matchers on pairs with known answers.")
    {
        Add(_folder);
        _output.Aliases.Add("-o");
        Add(_output);
        _descriptor = new(this, isForMatcher: true);
        Add(_stereoOptimizer);
        Add(_flowOptimizer);
    }

    public override int Run(CommandContext context)
    {
        string output = context.Get(_output) ?? DefaultOutput;
        OutputGuard.CheckExtension(output, ".json");
        Contender[] methods = Methods(context);
        EvaluationCase[] cases = EvaluationCase.FindAll(RealPath.WithoutParentSteps(context.Get(_folder)));
        string[] inputs = [.. cases.SelectMany(c => new[] { c.First, c.Second, c.Truth }).OfType<string>()];
        context.CheckOutputs(inputs, output);
        if (Array.Find(inputs, input => !File.Exists(input)) is string missing)
        {
            throw new FileNotFoundException($"A case is incomplete: '{missing}' is missing.");
        }

        var results = new List<Scores>();
        foreach (IGrouping<EvaluationTask, EvaluationCase> task in cases.GroupBy(c => c.Task))
        {
            Contender[] rivals = Array.FindAll(methods, method => method.Task == task.Key);
            (int done, int total) = (0, rivals.Length * task.Count());
            Scores[] scores = context.WithProgress($"Scoring {OptionFactory.Spell(task.Key)}", progress =>
                Array.ConvertAll(rivals, method => method.Score(task, () => progress?.Report((double)++done / total))));
            context.Output.WriteLine(ScoreReport.Caption(task.Key));
            context.Output.WriteLine(ScoreReport.Table(scores));
            context.Output.WriteLine();
            results.AddRange(scores);
        }

        context.WriteText(output, ScoreReport.Json(results));
        context.Error.WriteLine($"The scores of each case are in '{output}'.");
        return ExitCode.Done;
    }

    /// <summary>Unless one descriptor is chosen, the presets compete on patches, and each matcher uses its own.</summary>
    private Contender[] Methods(CommandContext context)
    {
        (StereoChoice? stereo, FlowChoice? flow) = (context.Get(_stereoOptimizer), context.Get(_flowOptimizer));
        string prefix = _descriptor.IsChosen(context) ? $"{_descriptor.Name(context)}, " : "";
        (string Name, DescriptorOptions Options)[] descriptors = _descriptor.IsChosen(context)
            ? [(_descriptor.Name(context), _descriptor.Options(context))]
            : Presets;
        return
        [
            .. descriptors.Select(
                d => Contender.Of(d.Name, new DescaExtractor(d.Options) { MaxThreads = _descriptor.Threads(context) })),
            Contender.Of(prefix + OptionFactory.Spell(stereo ?? StereoChoice.Sgm), _descriptor.Stereo(context, stereo)),
            .. Contender.FlowTasks.Select(task =>
                Contender.Of(prefix + OptionFactory.Spell(flow ?? FlowChoice.PatchMatch), _descriptor.Flow(context, flow), task)),
            Contender.Of(prefix + "homography", _descriptor.Aligner(context, AlignmentModel.Homography)),
        ];
    }
}
