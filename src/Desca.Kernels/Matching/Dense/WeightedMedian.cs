using System.Numerics;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// Replaces each value by the median of those around it, where pixels that look like it count most. That pulls back
/// the outlines that a matching window has widened.
/// </summary>
internal static unsafe class WeightedMedian
{
    /// <summary>What the vote of a value counts that only fills a hole.</summary>
    public const float TrustInFilling = 0.2f;

    private const int Radius = 4;

    /// <summary>The step in the image across which a vote counts half.</summary>
    private const float HalfWeightStep = 2;

    /// <summary>Votes within this of the median are averaged, which smooths the steps on a slope.</summary>
    private const float SameSurface = 2;

    /// <summary>Filters one value a pixel. A value that is not finite stays as it is and has no vote.</summary>
    /// <param name="values">Displacements in pixels.</param>
    /// <param name="trust">How much each value's vote counts, above 0.</param>
    /// <param name="edges">The image that they belong to.</param>
    /// <param name="job">Threads, progress and cancellation.</param>
    public static float[] Apply(float[] values, float[] trust, EdgeMap edges, Job job)
    {
        (int width, int height) = (edges.Width, edges.Height);
        int pitch = width + 2 * Radius + Vector<float>.Count, size = pitch * (height + 2 * Radius);
        float[] padded = new float[3 * size], result = new float[values.Length];
        job.Quiet.For(height, y =>
        {
            ReadOnlySpan<float> levels = edges.Levels;
            for (int pixel = y * width, i = (y + Radius) * pitch + Radius; pixel < (y + 1) * width; pixel++, i++)
            {
                bool isKnown = float.IsFinite(values[pixel]);
                (padded[i], padded[size + i]) = isKnown ? (values[pixel], trust[pixel]) : (0, 0);
                padded[2 * size + i] = levels[pixel] / HalfWeightStep;
            }
        });
        int[] taps =
        [
            .. from dy in Enumerable.Range(-Radius, 2 * Radius + 1)
               from dx in Enumerable.Range(-Radius, 2 * Radius + 1)
               where dx * dx + dy * dy <= Radius * Radius + 1
               select dy * pitch + dx,
        ];
        job.For(height, () => new float[pitch], (line, y) =>
        {
            fixed (float* row = &padded[(y + Radius) * pitch + Radius], medians = line)
            {
                FilterRow(row, size, taps, width, medians);
            }

            for (int x = 0, pixel = y * width; x < width; x++, pixel++)
            {
                result[pixel] = float.IsFinite(values[pixel]) ? line[x] : values[pixel];
            }
        });
        return result;
    }

    /// <summary>Finds the medians by bisection, and gives the weighted mean of the votes near each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FilterRow(float* values, nint planeSize, ReadOnlySpan<int> taps, int width, float* medians)
    {
        Vector<float>* weights = stackalloc Vector<float>[taps.Length];
        Vector<float> one = Vector<float>.One, near = new(SameSurface);
        for (int x = 0; x < width; x += Vector<float>.Count, values += Vector<float>.Count)
        {
            Vector<float> level = Vector.Load(values + 2 * planeSize), own = Vector.Load(values);
            Vector<float> low = own, high = own, total = default;
            for (int i = 0; i < taps.Length; i++)
            {
                float* vote = values + taps[i];
                Vector<float> step = Vector.Load(vote + 2 * planeSize) - level;
                total += weights[i] = Vector.Load(vote + planeSize) / (one + step * step);
                (low, high) = (Vector.MinNative(low, Vector.Load(vote)), Vector.MaxNative(high, Vector.Load(vote)));
            }

            // A lane stops when its own interval is narrow, so that its result does not depend on the other lanes.
            for (Vector<int> isOpen; (isOpen = Vector.GreaterThan(high - low, one * 0.5f)) != Vector<int>.Zero;)
            {
                Vector<float> middle = (low + high) * 0.5f, below = default;
                for (int i = 0; i < taps.Length; i++)
                {
                    below += weights[i] & Vector.LessThanOrEqual<float>(Vector.Load(values + taps[i]), middle);
                }

                Vector<int> isBelow = Vector.GreaterThanOrEqual(below + below, total);
                high = Vector.ConditionalSelect(isOpen & isBelow, middle, high);
                low = Vector.ConditionalSelect(isOpen & ~isBelow, middle, low);
            }

            Vector<float> median = (low + high) * 0.5f, sum = default;
            total = default;
            for (int i = 0; i < taps.Length; i++)
            {
                Vector<float> vote = Vector.Load(values + taps[i]);
                Vector<float> weight = weights[i] & Vector.LessThanOrEqual<float>(Vector.Abs(vote - median), near);
                (sum, total) = (sum + weight * vote, total + weight);
            }

            (sum / total).Store(medians + x);
        }
    }
}
