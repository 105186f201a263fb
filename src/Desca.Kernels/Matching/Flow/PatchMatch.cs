using System.Drawing;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// Barnes, Shechtman, Finkelstein and Goldman's search on one level. Matches spread along whole rows and then whole columns,
/// so that lines can run in parallel and still give one result.
/// </summary>
internal sealed class PatchMatch
{
    private const int Rounds = 3;

    private readonly FlowLevel _level;
    private readonly Point[] _flow;
    private readonly float[] _costs;

    private PatchMatch(FlowLevel level, Point[] start)
    {
        (_level, _flow, _costs) = (level, start, new float[start.Length]);
        Array.Fill(_costs, float.MaxValue);
    }

    /// <summary>
    /// Improves <paramref name="start"/>, with random guesses up to <paramref name="radius"/> from the best so far.
    /// </summary>
    public static Point[] Solve(FlowLevel level, Point[] start, int radius, Job job)
    {
        var search = new PatchMatch(level, start);
        for (int round = 0; round < Rounds; round++)
        {
            Job part = job.Part((double)round / Rounds, (round + 1.0) / Rounds);
            part.Part(0, 0.7).For(level.Height, y =>
            {
                search.Guess(y, radius, new SplitMix64((long)y * Rounds + round));
                search.Spread(y * level.Width, 1, level.Width);
            });
            part.Part(0.7, 1).For(level.Width, x => search.Spread(x, level.Width, level.Height));
        }

        return start;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Guess(int y, int radius, SplitMix64 random)
    {
        for (int pixel = y * _level.Width; pixel < (y + 1) * _level.Width; pixel++)
        {
            Try(pixel, _flow[pixel]);
            for (int r = radius; r >= 1; r /= 2)
            {
                Try(pixel, _flow[pixel] + new Size(random.Next(2 * r + 1) - r, random.Next(2 * r + 1) - r));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(int first, int step, int count)
    {
        int last = first + (count - 1) * step;
        for (int pixel = first; pixel < last; pixel += step)
        {
            Try(pixel + step, _flow[pixel]);
        }

        for (int pixel = last; pixel > first; pixel -= step)
        {
            Try(pixel - step, _flow[pixel]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(int pixel, Point candidate)
    {
        candidate =
            new Point(Math.Clamp(candidate.X, -_level.Reach, _level.Reach), Math.Clamp(candidate.Y, -_level.Reach, _level.Reach));
        (int y, int x) = Math.DivRem(pixel, _level.Width);
        bool isKnown = candidate == _flow[pixel] && _costs[pixel] < float.MaxValue;
        if (!isKnown && _level.Cost(x, y, candidate.X, candidate.Y) is float cost && cost < _costs[pixel])
        {
            (_flow[pixel], _costs[pixel]) = (candidate, cost);
        }
    }
}
