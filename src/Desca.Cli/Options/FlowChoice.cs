namespace Desca.Cli;

/// <summary>The flow optimisers under the names that the command line has for them.</summary>
internal enum FlowChoice
{
    SiftFlow = FlowOptimizer.SiftFlow,
    Wta = FlowOptimizer.WinnerTakesAll,
    PatchMatch = FlowOptimizer.PatchMatch,
}
