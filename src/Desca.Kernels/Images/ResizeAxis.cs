using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>Along one axis, which source pixels each resized pixel is the weighted mean of.</summary>
internal sealed class ResizeAxis
{
    /// <summary>A smaller share of a pixel is a rounding error in the position of an edge.</summary>
    private const double LeastOverlap = 1e-9;

    private readonly int[] _first;
    private readonly int[] _counts;
    private readonly double[] _weights;
    private readonly int _pitch;

    /// <param name="sourceLength">The number of source pixels.</param>
    /// <param name="extent">The length of the centred stretch of them that is resized, which need not be whole.</param>
    /// <param name="length">The number of resized pixels.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ResizeAxis(int sourceLength, double extent, int length)
    {
        // The overlap of a box one pixel wide with its two neighbours is their linear interpolation.
        double step = extent / length, box = Math.Max(step, 1);
        _pitch = (int)Math.Ceiling(box) + 1;
        (_first, _counts, _weights) = (new int[length], new int[length], new double[checked(length * _pitch)]);
        for (int i = 0; i < length; i++)
        {
            double centre = (sourceLength - extent) / 2 + (i + 0.5) * step;
            double from = Math.Max(centre - box / 2, 0), to = Math.Min(centre + box / 2, sourceLength);
            int first = (int)(from + LeastOverlap), count = (int)Math.Ceiling(to - LeastOverlap) - first;
            (_first[i], _counts[i]) = (first, count);
            double total = Math.Min(to, first + count) - Math.Max(from, first);
            for (int tap = 0; tap < count; tap++)
            {
                _weights[i * _pitch + tap] = (Math.Min(to, first + tap + 1) - Math.Max(from, first + tap)) / total;
            }
        }
    }

    public int Length => _first.Length;

    /// <summary>The first source pixel under resized pixel <paramref name="index"/>.</summary>
    public int First(int index) => _first[index];

    /// <summary>The weights of the source pixels from <see cref="First"/> on. They are positive and add up to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Weights(int index) => _weights.AsSpan(index * _pitch, _counts[index]);

    /// <summary>Resized pixel <paramref name="index"/> of a line of source pixels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Mean(ReadOnlySpan<double> line, int index)
    {
        ReadOnlySpan<double> weights = Weights(index), values = line.Slice(_first[index], weights.Length);
        double sum = 0;
        for (int tap = 0; tap < weights.Length; tap++)
        {
            sum += weights[tap] * values[tap];
        }

        return sum;
    }
}
