using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// What follows every optimiser: sub-pixel values and confidence, the left–right check, and the filling of holes.
/// </summary>
internal static class DisparityRefinement
{
    private const int WindowRadius = 2;

    /// <summary>Reads both from the costs summed over a small window, since one pixel's costs are too noisy.</summary>
    public static (float[] Disparities, float[] Confidence) Interpolate(CostVolume volume, int[] labels, Job job)
    {
        float[] disparities = new float[labels.Length], confidence = new float[labels.Length];
        job.For(volume.Height, () => new ushort[(volume.Width + 1) * volume.Labels], (sums, y) =>
        {
            Span<ushort> window = sums.AsSpan(^volume.Labels);
            SumColumns(volume, y, sums, window);
            for (int x = 0; x < volume.Width; x++)
            {
                window.Clear();
                for (int column = x - WindowRadius; column <= x + WindowRadius; column++)
                {
                    TensorPrimitives.Add(
                        window, sums.AsSpan(Grid.Mirror(column, volume.Width) * volume.Labels, volume.Labels), window);
                }

                int pixel = y * volume.Width + x, d = labels[pixel];
                disparities[pixel] =
                    d + (d > 0 && d < window.Length - 1 ? SubPixel.Offset(window[d - 1], window[d], window[d + 1]) : 0);
                float chosen = window[d];
                window[Math.Max(d - 1, 0)..Math.Min(d + 2, window.Length)].Fill(ushort.MaxValue);
                ushort rival = TensorPrimitives.Min<ushort>(window);
                confidence[pixel] = rival < ushort.MaxValue ? Math.Max(1 - (chosen + 1) / (rival + 1), 0) : 0;
            }
        });
        return (disparities, confidence);
    }

    /// <summary>
    /// Makes a hole of each pixel that has no data, or whose match does not point back to within a pixel of it.
    /// </summary>
    public static void CheckLeftRight(int[] left, int[] right, NoDataMask noData, float[] disparities, float[] confidence)
    {
        for (int pixel = 0; pixel < left.Length; pixel++)
        {
            if (noData[pixel] || left[pixel] > pixel % noData.Width
                || Math.Abs(right[pixel - left[pixel]] - left[pixel]) > 1)
            {
                (disparities[pixel], confidence[pixel]) = (float.PositiveInfinity, 0);
            }
        }
    }

    /// <summary>Most holes are background that the other view cannot see, so each takes the farther of its two ends.</summary>
    public static void FillHoles(float[] disparities, int[] labels, int width)
    {
        for (int start = 0; start < disparities.Length; start += width)
        {
            Span<float> row = disparities.AsSpan(start, width);
            for (int from; (from = row.IndexOf(float.PositiveInfinity)) >= 0;)
            {
                int length = row[from..].IndexOfAnyExcept(float.PositiveInfinity) is >= 0 and int end ? end : width - from;
                float farther = Math.Min(
                    from > 0 ? row[from - 1] : float.MaxValue, from + length < width ? row[from + length] : float.MaxValue);
                row.Slice(from, length).Fill(length < width ? farther : labels[start + width / 2]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumColumns(CostVolume volume, int y, Span<ushort> sums, Span<ushort> widened)
    {
        sums.Clear();
        for (int row = y - WindowRadius; row <= y + WindowRadius; row++)
        {
            for (int x = 0; x < volume.Width; x++)
            {
                Span<ushort> sum = sums.Slice(x * volume.Labels, volume.Labels);
                TensorPrimitives.ConvertTruncating<byte, ushort>(
                    volume[Grid.Mirror(row, volume.Height) * volume.Width + x], widened);
                TensorPrimitives.Add(sum, widened, sum);
            }
        }
    }
}
