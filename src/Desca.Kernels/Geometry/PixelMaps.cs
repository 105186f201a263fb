using System.Drawing;
using System.Numerics;

namespace Desca;

/// <summary>Homographies and flow fields as the maps that a warp follows.</summary>
internal static class PixelMaps
{
    /// <summary>Bounds the work for the few pixels near a homography's horizon.</summary>
    private const float LongestFootprint = 1024;

    /// <summary>A step in a flow field that is this much longer than the median one is noise or an occlusion.</summary>
    private const float MostOverMedian = 1.1f;

    private const int ProbesPerSide = 32;

    /// <summary>The map for an image of size <paramref name="source"/> that <paramref name="transform"/> moves.</summary>
    public static PixelMap Of(Homography transform, Size source, Size target)
    {
        // Beyond the horizon the projection has the other sign, and would paint a second, inverted image.
        double side = Math.CopySign(1, transform.M31 * source.Width / 2 + transform.M32 * source.Height / 2 + transform.M33);
        Homography h = transform.Invert();
        Vector2 SourceOf(int x, int y)
        {
            double w = h.M31 * x + h.M32 * y + h.M33;
            return w * side > 0
                ? new((float)((h.M11 * x + h.M12 * y + h.M13) / w), (float)((h.M21 * x + h.M22 * y + h.M23) / w))
                : Vector2.NaN;
        }

        return new(target.Width, target.Height, SourceOf, LongestFootprint);
    }

    public static PixelMap Of(FlowField flow)
    {
        (int width, int height) = (flow.Width, flow.Height);
        Vector2 SourceOf(int x, int y) =>
            (uint)x < width && (uint)y < height ? new Vector2(x, y) + flow.Vectors[y * width + x] : Vector2.NaN;

        float MedianStep(int across, int down)
        {
            float[] steps = [.. Enumerable.Range(0, ProbesPerSide * ProbesPerSide)
                .Select(i => new Point(i % ProbesPerSide * width / ProbesPerSide, i / ProbesPerSide * height / ProbesPerSide))
                .Select(p => Vector2.Distance(SourceOf(p.X, p.Y), SourceOf(p.X + across, p.Y + down)))
                .Where(float.IsFinite).Order()];
            return steps.Length > 0 ? steps[steps.Length / 2] : 1;
        }

        float median = Math.Max(MedianStep(1, 0), MedianStep(0, 1));
        return new(width, height, SourceOf, Math.Min(MostOverMedian * median, LongestFootprint));
    }

    /// <summary>What <see cref="Homography.Warp"/> gives.</summary>
    public static GrayImage Warp(Homography transform, GrayImage image, int width, int height)
    {
        ArgumentNullException.ThrowIfNull(image);
        CheckSize(width, height);
        return Of(transform, new(image.Width, image.Height), new(width, height))
            .Warp(image, Interpolation.Linear, new Job(Environment.ProcessorCount));
    }

    /// <summary>What <see cref="FlowField.Warp"/> gives.</summary>
    public static GrayImage Warp(FlowField flow, GrayImage image)
    {
        ArgumentNullException.ThrowIfNull(image);
        return Of(flow).Warp(image, Interpolation.Linear, new Job(Environment.ProcessorCount));
    }

    public static void CheckSize(int width, int height)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(height, Array.MaxLength / width);
    }
}
