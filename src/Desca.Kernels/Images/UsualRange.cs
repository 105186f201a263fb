using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Desca;

/// <summary>The range of an image without its outliers.</summary>
internal static class UsualRange
{
    private const int MostSamples = 50_000;

    /// <summary>The 2nd and the 98th percentile of a sample of the finite pixels, or zeros if it has none.</summary>
    public static (float Low, float High) Of(ReadOnlySpan<float> pixels)
    {
        // An odd step does not fall on the same few columns of the usual widths.
        int step = pixels.Length / MostSamples | 1;
        var sample = new List<float>();
        for (int i = 0; i < pixels.Length; i += step)
        {
            if (float.IsFinite(pixels[i]))
            {
                sample.Add(pixels[i]);
            }
        }

        int rank = sample.Count / 50 + 1;
        return sample.Count > 0 ? (-NthLargest(sample, rank, sign: -1), NthLargest(sample, rank, sign: 1)) : default;
    }

    /// <summary>Keeps the largest so far in a heap, which few later values enter, so it is much quicker than sorting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float NthLargest(List<float> values, int rank, float sign)
    {
        var largest = new PriorityQueue<float, float>(rank);
        foreach (float value in CollectionsMarshal.AsSpan(values))
        {
            if (largest.Count < rank)
            {
                largest.Enqueue(sign * value, sign * value);
            }
            else if (sign * value > largest.Peek())
            {
                largest.DequeueEnqueue(sign * value, sign * value);
            }
        }

        return largest.Peek();
    }
}
