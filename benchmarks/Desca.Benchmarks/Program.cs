using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Desca.Benchmarks;

// In one process, so that every ratio comes from the same run and the same state of the machine.
IConfig config = DefaultConfig.Instance.AddJob(
    BenchmarkDotNet.Jobs.Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(12));
BenchmarkSwitcher.FromAssembly(typeof(Workload).Assembly).Run(args, config);
