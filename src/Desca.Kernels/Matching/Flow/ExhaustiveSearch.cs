using System.Drawing;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>Winner-takes-all flow: the nearest descriptor in each pixel's search window.</summary>
internal static class ExhaustiveSearch
{
    /// <summary>The leading components hold most of a distance, so they rule most candidates out.</summary>
    private const int Head = 32;

    public static Point[] Solve(FlowLevel level, Job job)
    {
        var flow = new Point[level.Width * level.Height];
        job.For(level.Height, y =>
        {
            for (int x = 0; x < level.Width; x++)
            {
                flow[y * level.Width + x] = Search(level, x, y, x > 0 ? flow[y * level.Width + x - 1] : Point.Empty);
            }
        });
        return flow;
    }

    /// <summary>Starts from <paramref name="guess"/>, which gives a tight bound early and wins ties.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Point Search(FlowLevel level, int x, int y, Point guess)
    {
        ReadOnlySpan<float> query = level.From[x, y], head = query[..Head];
        Point best = level.To.Contains(x + guess.X, y + guess.Y) ? guess : Point.Empty;
        float least = DescriptorField.SquaredDistance(query, level.To[x + best.X, y + best.Y]);
        int left = Math.Max(x - level.Reach, 0), right = Math.Min(x + level.Reach, level.Width - 1);
        for (int row = Math.Max(y - level.Reach, 0); row <= Math.Min(y + level.Reach, level.Height - 1); row++)
        {
            ReadOnlySpan<float> candidate = level.To.Values.AsSpan((row * level.Width + left) * query.Length);
            for (int column = left; column <= right; column++, candidate = candidate[query.Length..])
            {
                if (DescriptorField.SquaredDistance(head, candidate) < least
                    && DescriptorField.SquaredDistance(query, candidate) is float distance && distance < least)
                {
                    (least, best) = (distance, new Point(column - x, row - y));
                }
            }
        }

        return best;
    }
}
