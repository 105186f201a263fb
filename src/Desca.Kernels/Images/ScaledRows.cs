using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>An image as the kernels see it: mirrored without end, with no-data filled in, and times its unit scale.</summary>
internal static class ScaledRows
{
    /// <summary>Fills <paramref name="destination"/> with the pixels from (x, y) on, which may lie outside the image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Read(GrayImage image, int x, int y, Span<float> destination)
    {
        ReadOnlySpan<float> row = image.Row(Grid.Mirror(y, image.Height));
        for (int done = 0, count; done < destination.Length; done += count)
        {
            // Each run goes one way, up to an edge of the image.
            int start = Grid.Mirror(x + done, row.Length);
            bool isReversed = Grid.Mirror(x + done + 1, row.Length) < start;
            count = Math.Min(destination.Length - done, isReversed ? start + 1 : row.Length - start);
            Span<float> run = destination.Slice(done, count);
            row.Slice(isReversed ? start + 1 - count : start, count).CopyTo(run);
            if (isReversed)
            {
                run.Reverse();
            }
        }

        image.Levels.Scale(destination);
    }
}
