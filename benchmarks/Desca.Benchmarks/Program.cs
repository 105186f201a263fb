using System.Globalization;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Desca.Benchmarks;
using Perfolizer.Horology;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["compare", string data]:
        Comparison.Descriptors(data);
        break;
    case ["baselines", string data]:
        Baselines.Run(data);
        break;
    case ["golden", string folder]:
        GoldenFiles.Write(folder);
        break;
    case ["tool", string executable]:
        ToolRuns.Run(executable);
        break;
    case ["ablate", string data]:
        Comparison.Ablation(data);
        break;
    case ["align", string data]:
        AlignmentComparison.Errors(data);
        break;
    case ["align-time", string data]:
        AlignmentComparison.Times(data);
        break;
    case ["calibrate", string data]:
        return Calibration.Run(data) > 0 ? 1 : 0;
    case ["dense", string data]:
        DenseComparison.Errors(data);
        break;
    case ["sections", string data]:
        DenseComparison.Sections(data);
        break;
    case ["dense-time"]:
        DenseComparison.Times();
        break;
    case ["dense-large", string task, string width, string height]:
        DenseComparison.Large(
            task, int.Parse(width, CultureInfo.InvariantCulture), int.Parse(height, CultureInfo.InvariantCulture));
        break;
    case ["grid", string data]:
        Comparison.Grid(data);
        break;
    case ["study", string data, string svg]:
        ComponentStudy.Draw(data, svg);
        break;
    case ["layout", string svg]:
        LayoutFigure.Draw(svg);
        break;
    case ["interleave"]:
        InterleavedRuns.Run();
        break;
    case ["cold"]:
        ColdRuns.RunAll();
        break;
    case ["cold", string name]:
        ColdRuns.Run(name);
        break;
    case [string option, ..] when option.StartsWith('-'):
        // In one process, so that every ratio comes from the same run and the same state of the machine.
        var job = BenchmarkDotNet.Jobs.Job.Default;
        BenchmarkSwitcher.FromAssembly(typeof(Workload).Assembly).Run(args, DefaultConfig.Instance.AddJob(
            job.WithToolchain(InProcessEmitToolchain.Instance).WithIterationTime(TimeInterval.FromMilliseconds(200))
                .WithWarmupCount(2).WithIterationCount(11)).AddColumn(StatisticColumn.Median));
        break;
    default:
        Console.Error.WriteLine("""
            --filter PATTERN      time the kernels with BenchmarkDotNet; '*' runs all
            interleave            the same in turns, for steadier ratios on a shared machine
            cold                  first calls and peak memory, each in a new process
            compare DATA          every descriptor beside OpenCV's
            tool EXECUTABLE       each command of the installed tool, in a new process and warm
            baselines DATA        DAISY, LIOP and ANCC, and stereo by the nearest descriptor
            golden FOLDER         the tests' golden values, from the brute-force reference
            ablate DATA           what each part of the presets adds
            align DATA            alignment beside SIFT and elastix
            align-time DATA       its warm time beside SIFT's, in turns
            calibrate DATA        alignment of mismatched pairs; it fails if one is accepted
            dense DATA            stereo and flow beside SGBM, DeepFlow and DIS
            sections DATA         alignment by flow on stained sections of tissue
            dense-time            their warm times, in turns
            dense-large TASK W H  the time and memory of one large stereo or flow
            grid DATA             descriptor × optimiser
            study DATA OUT.svg    the paper's component study
            layout OUT.svg        the figure of samples and bins
            """);
        return 2;
}

return 0;
