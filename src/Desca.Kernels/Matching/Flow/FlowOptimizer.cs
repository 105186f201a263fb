namespace Desca;

/// <summary>How displacements are chosen from the matching costs.</summary>
public enum FlowOptimizer
{
    /// <summary>
    /// PatchMatch (Barnes and others), coarse to fine: good matches spread to their neighbours, and guesses improve them.
    /// </summary>
    PatchMatch = 0,

    /// <summary>
    /// Each pixel takes the nearest descriptor in its whole search window. It is slow, and shows the descriptor's own power.
    /// </summary>
    WinnerTakesAll = 1,

    /// <summary>SIFT flow (Liu, Yuen and Torralba): dual-layer belief propagation, coarse to fine.</summary>
    SiftFlow = 2,
}
