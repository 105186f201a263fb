namespace Desca;

/// <summary>How two patches are compared.</summary>
internal enum PatchComparison
{
    /// <summary>The weighted correlation, from −1 to 1.</summary>
    Correlation,

    /// <summary>1 less the weighted sum of squared differences, so that 1 is a perfect match here too.</summary>
    SquaredDifference,
}
