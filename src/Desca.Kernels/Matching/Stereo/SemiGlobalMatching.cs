using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// Hirschmüller's semi-global matching. Along each of eight paths,
/// L(p, d) = C(p, d) + min(L(q, d), L(q, d ± 1) + P1, min L(q) + P2) − min L(q), with q the pixel before p.
/// </summary>
internal sealed unsafe class SemiGlobalMatching
{
    /// <summary>More than any path's cost, and small enough that eight of it fit in 16 bits.</summary>
    private const ushort Impossible = 6000;

    private readonly CostVolume _volume;
    private readonly Func<int, int, int> _jumpPenalty;
    private readonly ushort _stepPenalty;
    private readonly int _padded;
    private readonly ushort* _totals;

    private SemiGlobalMatching(CostVolume volume, int stepPenalty, Func<int, int, int> jumpPenalty, Scratch memory)
    {
        (_volume, _stepPenalty, _jumpPenalty) = (volume, (ushort)stepPenalty, jumpPenalty);
        _padded = SimdMath.RoundUp(volume.Labels, Vector<ushort>.Count);
        _totals = memory.Take<ushort>(volume.Width * volume.Height * _padded);
    }

    /// <summary>The disparity with the least sum over the paths, for each pixel.</summary>
    /// <param name="volume">The matching costs C.</param>
    /// <param name="stepPenalty">P1.</param>
    /// <param name="jumpPenalty">P2 between two neighbours, given by index.</param>
    /// <param name="job">Progress and cancellation.</param>
    public static int[] Solve(CostVolume volume, int stepPenalty, Func<int, int, int> jumpPenalty, Job job)
    {
        // The sums are the largest thing in stereo, and must be gone before the other view's are made.
        using var memory = new Scratch();
        var matching = new SemiGlobalMatching(volume, stepPenalty, jumpPenalty, memory);
        matching.Sweep(1, job.Part(0, 0.5));
        matching.Sweep(-1, job.Part(0.5, 1));

        int[] labels = new int[volume.Width * volume.Height];
        job.Quiet.For(volume.Height, y =>
        {
            for (int pixel = y * volume.Width; pixel < (y + 1) * volume.Width; pixel++)
            {
                ReadOnlySpan<ushort> totals = matching.TotalsOf(pixel)[..volume.Labels];
                labels[pixel] = totals.IndexOf(TensorPrimitives.Min(totals));
            }
        });
        return labels;
    }

    private Span<ushort> TotalsOf(int pixel) => new(_totals + pixel * _padded, _padded);

    /// <summary>Adds the four paths that arrive from the row before and from the pixel before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int direction, Job job)
    {
        (int width, int height) = (_volume.Width, _volume.Height);
        ReadOnlySpan<int> pathX = [1, 1, 0, -1], pathY = [0, 1, 1, 1];

        // Each L has an impossible label on both sides, and its minimum after that.
        int size = _padded + 3;
        ushort[] current = new ushort[4 * width * size], previous = new ushort[4 * width * size];
        ushort[] start = new ushort[size], costs = new ushort[_padded];
        Array.Fill(current, Impossible);
        Array.Fill(previous, Impossible);
        Array.Fill(costs, Impossible);
        for (int row = 0; row < height; row++)
        {
            int y = direction > 0 ? row : height - 1 - row;
            for (int column = 0; column < width; column++)
            {
                int x = direction > 0 ? column : width - 1 - column, pixel = y * width + x;
                TensorPrimitives.ConvertTruncating<byte, ushort>(_volume[pixel], costs);
                for (int path = 0; path < 4; path++)
                {
                    int fromX = x - direction * pathX[path], fromY = y - direction * pathY[path];
                    bool continues = (uint)fromX < (uint)width && (uint)fromY < (uint)height;
                    Extend(
                        continues ? (fromY == y ? current : previous).AsSpan((4 * fromX + path) * size, size) : start,
                        continues ? _jumpPenalty(pixel, fromY * width + fromX) : 0,
                        costs,
                        current.AsSpan((4 * x + path) * size, size),
                        TotalsOf(pixel));
                }
            }

            (current, previous) = (previous, current);
            job.Report((row + 1.0) / height);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(
        ReadOnlySpan<ushort> before, int jumpPenalty, ReadOnlySpan<ushort> costs, Span<ushort> path, Span<ushort> totals)
    {
        Vector<ushort> floor = new(before[^1]), jump = new((ushort)(before[^1] + jumpPenalty)), step = new(_stepPenalty);
        Vector<ushort> least = new(ushort.MaxValue);
        for (int d = 0; d < costs.Length; d += Vector<ushort>.Count)
        {
            Vector<ushort> beside = Vector.Min(Vector.Create(before[d..]), Vector.Create(before[(d + 2)..])) + step;
            Vector<ushort> cost =
                Vector.Create(costs[d..]) + Vector.Min(Vector.Min(Vector.Create(before[(d + 1)..]), beside), jump) - floor;
            cost.CopyTo(path[(d + 1)..]);
            (Vector.Create<ushort>(totals[d..]) + cost).CopyTo(totals[d..]);
            least = Vector.Min(least, cost);
        }

        path[^1] = SimdMath.Least(least);
    }
}
