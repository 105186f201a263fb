namespace Desca;

/// <summary>The outcome of a <see cref="LocalSearch"/>.</summary>
/// <param name="Found">The points whose nearest descriptor lies inside their window.</param>
/// <param name="Tried">The number of points with any structure, including those that found nothing.</param>
/// <param name="Area">The area that those points stand for, in the search's own pixels.</param>
internal sealed record LocalMatches(PointMatch[] Found, int Tried, double Area)
{
    /// <summary>The area from which two descriptors stop sharing most of their pixels.</summary>
    private const double IndependentArea = 20 * 20;

    /// <summary>
    /// The share of inliers that unrelated images stay below. The best of many poses agrees with a fifth of their points by
    /// chance,
    /// and the fewer independent places there are, the more that scatters.
    /// </summary>
    public double ChanceShare => 0.22 + 1.3 / Math.Sqrt(Area / IndependentArea);

    public Consensus Agreeing(Homography transform, double tolerance) =>
        new(transform, Array.FindAll(Found, match => Consensus.SquaredError(transform, match) <= tolerance * tolerance), Tried);
}
