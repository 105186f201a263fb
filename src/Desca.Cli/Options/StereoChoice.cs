namespace Desca.Cli;

/// <summary>The stereo optimisers under the names that the command line has for them.</summary>
internal enum StereoChoice
{
    Sgm = StereoOptimizer.SemiGlobal,
    Wta = StereoOptimizer.WinnerTakesAll,
    GraphCut = StereoOptimizer.GraphCut,
}
