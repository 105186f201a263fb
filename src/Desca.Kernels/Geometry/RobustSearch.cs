using System.Numerics;

namespace Desca;

/// <summary>
/// Finds the map that most matches agree with, by RANSAC with local optimisation (Chum, Matas and Kittler, 2003).
/// </summary>
internal static class RobustSearch
{
    /// <summary>Enough for matches on a grid of whole pixels, between images that are a little out of shape.</summary>
    public const double UsualTolerance = 3;

    /// <summary>Enough to draw two right matches together when one in a hundred is right.</summary>
    private const int MostTrials = 50_000;

    /// <summary>How many samples of right matches alone to wait for. Noise spoils some of them.</summary>
    private const int CleanSamples = 20;

    /// <summary>A map that squeezes the plane more than this has found matches that share a point or a line.</summary>
    private const double MostStretch = 20, MostScale = 1000;

    private const int RefinementSteps = 4;

    public static Homography? Run(PointMatch[] matches, AlignmentModel model, double tolerance)
    {
        if (matches.Length < model.SampleSize())
        {
            return null;
        }

        var random = new SplitMix64(0);
        var sample = new PointMatch[model.SampleSize()];
        Homography? best = null;
        (double most, double mostUnrefined, double trials) = (0, 0, MostTrials);
        for (int trial = 0; trial < trials; trial++)
        {
            for (int i = 0; i < sample.Length; i++)
            {
                sample[i] = matches[random.Next(matches.Length)];
            }

            // Two right matches are drawn far sooner than four, and refinement finds the rest of a mild map.
            Homography map = (trial % 2 == 0 ? model.AtMost(AlignmentModel.Similarity) : model).Through(sample);
            if (IsPlausible(map, sample[0].B) && MatchFit.Support(map, matches, tolerance) is double support
                && support > mostUnrefined)
            {
                mostUnrefined = support;
                foreach (int widening in (ReadOnlySpan<int>)[3, 2, 1])
                {
                    map = MatchFit.Refine(map, matches, model, widening * tolerance, RefinementSteps);
                }

                if (IsPlausible(map, sample[0].B) && MatchFit.Support(map, matches, tolerance) is double refined
                    && refined > most)
                {
                    (best, most) = (model.Nearest(map, sample[0].B), refined);
                    trials = Math.Min(MostTrials, 2 * CleanSamples * Math.Pow(2 * matches.Length / most, sample.Length));
                }
            }
        }

        return best is { } found && IsBeyondChance(found, matches, model, tolerance) ? found : null;
    }

    private static bool IsPlausible(Homography map, Vector2 point) =>
        map.IsInvertible && map.At(point) is { Stretch: < MostStretch, Scale: > 1 / MostScale and < MostScale };

    /// <summary>
    /// The a contrario test (Moisan and Stival, 2004): among all samples of random matches, less than one map is expected
    /// to have so many inliers.
    /// </summary>
    private static bool IsBeyondChance(Homography map, PointMatch[] matches, AlignmentModel model, double tolerance)
    {
        PointMatch[] inliers = MatchFit.Inliers(map, matches, tolerance);
        int size = model.SampleSize();
        int agreeing = Math.Min(inliers.DistinctBy(match => match.A).Count(), inliers.DistinctBy(match => match.B).Count());
        if (agreeing < size || (size > 2 && IsOnALine(inliers, tolerance)))
        {
            return false;
        }

        // The chance that one random match agrees is the tolerance's share of the square that holds the points.
        double radius = SmallMotion.Around(matches.Select(match => match.A)).Radius;
        double chance = Math.Min(Math.PI * tolerance * tolerance / (2 * radius * radius), 1);
        double logFalseAlarms = LogChoose(matches.Length, size) + LogChoose(matches.Length - size, agreeing - size)
            + (agreeing - size) * Math.Log(chance);
        return inliers.Length == matches.Length || logFalseAlarms < 0;
    }

    private static bool IsOnALine(PointMatch[] matches, double tolerance)
    {
        Vector2 mean = matches.Aggregate(Vector2.Zero, (sum, match) => sum + match.A) / matches.Length;
        Curvature scatter = matches.Select(match => match.A - mean)
            .Aggregate(default(Curvature), (sum, d) => sum + new Curvature(d.X * d.X, d.X * d.Y, d.Y * d.Y));
        return scatter.Least < Math.Min(tolerance * tolerance * matches.Length, scatter.Largest / (MostStretch * MostStretch));
    }

    private static double LogChoose(int n, int k) => Enumerable.Range(0, k).Sum(i => Math.Log((double)(n - i) / (i + 1)));
}
