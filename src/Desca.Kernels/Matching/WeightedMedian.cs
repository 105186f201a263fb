using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// Replaces each value by the median of those around it, where pixels that look like it count most. That pulls back
/// the outlines that a descriptor's support has widened.
/// </summary>
internal static class WeightedMedian
{
    private const int Radius = 4;
    private const float HalfWeightStep = 2;

    /// <summary>Filters one value a pixel. A value that is not finite stays as it is and has no vote.</summary>
    /// <param name="values">Displacements in pixels.</param>
    /// <param name="edges">The image that they belong to.</param>
    /// <param name="job">Threads, progress and cancellation.</param>
    public static float[] Apply(float[] values, EdgeMap edges, Job job)
    {
        float[] result = new float[values.Length];
        float[] finite = Array.FindAll(values, float.IsFinite);
        int lowest = finite.Length > 0 ? (int)MathF.Floor(finite.Min()) : 0;
        int count = finite.Length > 0 ? (int)(finite.Max() - lowest) + 3 : 0;
        job.For(edges.Height, () => new Votes[count], (votes, y) =>
        {
            for (int x = 0; x < edges.Width; x++)
            {
                int pixel = y * edges.Width + x;
                result[pixel] = float.IsFinite(values[pixel]) ? At(x, y, values, edges, votes, lowest) : values[pixel];
            }
        });
        return result;
    }

    /// <summary>Finds the median among whole pixels, and returns the weighted mean of the votes within a pixel of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float At(int x, int y, float[] values, EdgeMap edges, Votes[] votes, int lowest)
    {
        (int first, int last, float total) = (int.MaxValue, 0, 0);
        for (int row = Math.Max(y - Radius, 0); row <= Math.Min(y + Radius, edges.Height - 1); row++)
        {
            for (int column = Math.Max(x - Radius, 0); column <= Math.Min(x + Radius, edges.Width - 1); column++)
            {
                int other = row * edges.Width + column;
                if (float.IsFinite(values[other]))
                {
                    float difference = edges.Step(y * edges.Width + x, other) / HalfWeightStep;
                    float weight = 1 / (1 + difference * difference);
                    int bin = float.ConvertToIntegerNative<int>(values[other] - lowest + 0.5f);
                    votes[bin].Weight += weight;
                    votes[bin].Sum += weight * values[other];
                    (first, last, total) = (Math.Min(first, bin), Math.Max(last, bin), total + weight);
                }
            }
        }

        int median = first;
        for (float below = votes[median].Weight; below < total / 2 && median < last; below += votes[median].Weight)
        {
            median++;
        }

        Votes near = default;
        foreach (Votes bin in votes.AsSpan(Math.Max(median - 1, 0)..Math.Min(median + 2, votes.Length)))
        {
            (near.Weight, near.Sum) = (near.Weight + bin.Weight, near.Sum + bin.Sum);
        }

        votes.AsSpan(first..(last + 1)).Clear();
        return near.Sum / near.Weight;
    }

    private struct Votes
    {
        public float Weight;
        public float Sum;
    }
}
