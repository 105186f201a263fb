namespace Desca;

/// <summary>How disparities are chosen from the matching costs.</summary>
public enum StereoOptimizer
{
    /// <summary>Semi-global matching (Hirschmüller): smooth along eight paths through each pixel.</summary>
    SemiGlobal = 0,

    /// <summary>Each pixel takes its cheapest disparity, which shows the descriptor's own power.</summary>
    WinnerTakesAll = 1,

    /// <summary>Graph cuts by α-expansion (Boykov, Veksler and Zabih): smooth in the plane, and much slower.</summary>
    GraphCut = 2,
}
