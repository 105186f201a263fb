using System.Numerics;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>Reads images between their pixels, and makes smaller ones.</summary>
internal static class Resampling
{
    /// <summary>The bilinear value at a position, or NaN where that is more than half a pixel outside the image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sample(GrayImage image, Vector2 position)
    {
        var last = new Vector2(image.Width - 1, image.Height - 1);
        if (!(position.X >= -0.5f && position.Y >= -0.5f && position.X <= last.X + 0.5f && position.Y <= last.Y + 0.5f))
        {
            return float.NaN;
        }

        position = Vector2.ClampNative(position, Vector2.Zero, last);
        (int x, int y) = ((int)position.X, (int)position.Y);
        float upper = Between(image.Row(y), x, position.X - x);

        // A neighbour without weight is not read, so no-data spreads no further than it must.
        return position.Y > y ? upper + (position.Y - y) * (Between(image.Row(y + 1), x, position.X - x) - upper) : upper;
    }

    /// <summary>An image whose pixel p is the source's value at <paramref name="sourceOf"/>(p).</summary>
    public static GrayImage Remap(GrayImage source, int width, int height, Func<Vector2, Vector2> sourceOf, Job job)
    {
        float[] pixels = new float[width * height];
        job.For(height, y =>
        {
            for (int x = 0; x < width; x++)
            {
                pixels[y * width + x] = Sample(source, sourceOf(new Vector2(x, y)));
            }
        });
        return GrayImage.Wrap(width, height, pixels);
    }

    /// <summary>Half the size, rounded up, by a 1-3-3-1 filter: pixel p is centred on the source's 2p + ½.</summary>
    public static GrayImage Halve(GrayImage image, Job job)
    {
        (int width, int height) = ((image.Width + 1) / 2, (image.Height + 1) / 2);
        float[] pixels = new float[width * height];
        job.For(height, () => new float[image.Width], (line, y) =>
        {
            ReadOnlySpan<float> Row(int offset) => image.Row(Grid.Mirror(2 * y + offset, image.Height));
            ReadOnlySpan<float> a = Row(-1), b = Row(0), c = Row(1), d = Row(2);
            for (int x = 0; x < line.Length; x++)
            {
                line[x] = Smooth(a[x], b[x], c[x], d[x]);
            }

            float At(int x) => line[Grid.Mirror(x, line.Length)];
            for (int x = 0; x < width; x++)
            {
                pixels[y * width + x] = Smooth(At(2 * x - 1), At(2 * x), At(2 * x + 1), At(2 * x + 2));
            }
        });
        return GrayImage.Wrap(width, height, pixels);
    }

    private static float Smooth(float a, float b, float c, float d) => 0.125f * (a + d) + 0.375f * (b + c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Between(ReadOnlySpan<float> row, int x, float fraction) =>
        fraction > 0 ? row[x] + fraction * (row[x + 1] - row[x]) : row[x];
}
