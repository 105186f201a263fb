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

        return best is { } found && FitSignificance.IsBeyondChance(found, matches, model, tolerance) ? found : null;
    }

    private static bool IsPlausible(Homography map, Vector2 point) =>
        map.IsInvertible && map.At(point) is { Stretch: < MostStretch, Scale: > 1 / MostScale and < MostScale };
}
