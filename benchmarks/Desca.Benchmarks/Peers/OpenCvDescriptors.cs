using OpenCvSharp;
using OpenCvSharp.Features2D;
using OpenCvSharp.XFeatures2D;
using Rectangle = System.Drawing.Rectangle;

namespace Desca.Benchmarks;

/// <summary>OpenCV's descriptors, computed upright at every pixel of a grid.</summary>
internal static class OpenCvDescriptors
{
    /// <summary>BRIEF drops points nearer than 28 px to an edge, so images are mirrored out by this much.</summary>
    private const int Border = 32;

    public static Mat ToMat(GrayImage image)
    {
        var mat = new Mat(image.Height, image.Width, MatType.CV_8UC1);
        mat.SetArray(Array.ConvertAll(image.Pixels.ToArray(), pixel => (byte)MathF.Round(255 * pixel)));
        return mat;
    }

    public static KeyPoint[] KeyPoints(Rectangle region, int stride) =>
    [
        .. from y in Enumerable.Sequence(region.Top, region.Bottom - 1, stride)
           from x in Enumerable.Sequence(region.Left, region.Right - 1, stride)
           select new KeyPoint(x, y, size: 4, angle: 0),
    ];

    public static float[] Sift(GrayImage image, Rectangle region, int stride)
    {
        using var sift = SIFT.Create();
        using Mat descriptors = Compute(sift, image, region, stride);
        descriptors.GetArray(out float[] values);
        return values;
    }

    /// <summary>One float a bit, so that the squared L2 distance is the Hamming distance.</summary>
    public static float[] Brief(GrayImage image, Rectangle region, int stride)
    {
        using var brief = BriefDescriptorExtractor.Create(bytes: 32);
        using Mat descriptors = Compute(brief, image, region, stride);
        descriptors.GetArray(out byte[] bytes);
        return [.. Enumerable.Range(0, 8 * bytes.Length).Select(bit => (float)((bytes[bit / 8] >> (bit % 8)) & 1))];
    }

    private static Mat Compute(Feature2D descriptor, GrayImage image, Rectangle region, int stride)
    {
        using Mat gray = ToMat(image), padded = gray.CopyMakeBorder(Border, Border, Border, Border, BorderTypes.Reflect101);
        region.Offset(Border, Border);
        KeyPoint[] points = KeyPoints(region, stride);
        var descriptors = new Mat();
        descriptor.Compute(padded, ref points, descriptors);
        return descriptors;
    }
}
