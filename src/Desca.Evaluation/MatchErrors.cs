using System.Numerics;

namespace Desca;

/// <summary>The errors of the matchers' results against ground truth.</summary>
internal static class MatchErrors
{
    /// <summary>An alignment whose <see cref="MeanDistance"/> is at most this counts as solved.</summary>
    public const double SolvedDistance = 5;

    /// <summary>One that is farther off than this is a wrong answer, which is worse than a refusal.</summary>
    public const double WrongDistance = 10;

    /// <summary>The percentage of known pixels that are missing or more than 1 px off.</summary>
    public static double BadPixels(DisparityMap found, DisparityMap truth)
    {
        CheckSize((found.Width, found.Height), (truth.Width, truth.Height));
        return Percentage(
            truth.Values.Length, i => float.IsFinite(truth.Values[i]), i => Math.Abs(found.Values[i] - truth.Values[i]) <= 1);
    }

    /// <summary>The percentage of known pixels that are missing or more than 2 px off.</summary>
    public static double BadPixels(FlowField found, FlowField truth)
    {
        CheckSize((found.Width, found.Height), (truth.Width, truth.Height));
        return Percentage(
            truth.Vectors.Length,
            i => float.IsFinite(truth.Vectors[i].Length()),
            i => Vector2.Distance(found.Vectors[i], truth.Vectors[i]) <= 2);
    }

    /// <summary>The mean distance between where the two maps take <paramref name="points"/>.</summary>
    public static double MeanDistance(Homography found, Homography truth, IEnumerable<Vector2> points) =>
        points.Average(point => Vector2.Distance(found.Apply(point), truth.Apply(point)));

    private static double Percentage(int count, Func<int, bool> isKnown, Func<int, bool> isRight)
    {
        int known = Enumerable.Range(0, count).Count(isKnown);
        return known > 0
            ? 100.0 * Enumerable.Range(0, count).Count(i => isKnown(i) && !isRight(i)) / known
            : throw new ArgumentException("The ground truth has no known pixel.");
    }

    public static void CheckSize((int Width, int Height) found, (int Width, int Height) truth)
    {
        if (found != truth)
        {
            throw new ArgumentException(
                $"The ground truth is {truth.Width}×{truth.Height}, but the image is {found.Width}×{found.Height}.");
        }
    }
}
