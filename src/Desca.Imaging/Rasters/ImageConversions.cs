using System.Numerics;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace Desca;

/// <summary>
/// Converts images in memory to and from <see cref="GrayImage"/>, by the same rules as <see cref="ImageFile"/>.
/// </summary>
public static class ImageConversions
{
    /// <summary>The luminance of 8-bit pixels, from 0 to 1. Fully transparent pixels become NaN.</summary>
    /// <param name="samples">The pixels, row by row from the top.</param>
    /// <param name="width">The number of columns.</param>
    /// <param name="height">The number of rows.</param>
    /// <param name="layout">The samples of one pixel.</param>
    /// <param name="rowStride">The number of samples from one row to the next, if rows are padded.</param>
    public static GrayImage ToGrayImage(
        this ReadOnlySpan<byte> samples, int width, int height, PixelLayout layout = PixelLayout.Gray, int? rowStride = null) =>
        FromSamples(samples, width, height, layout, rowStride);

    /// <summary>The luminance of 16-bit pixels, from 0 to 1. Fully transparent pixels become NaN.</summary>
    /// <inheritdoc cref="ToGrayImage(ReadOnlySpan{byte}, int, int, PixelLayout, int?)"/>
    public static GrayImage ToGrayImage(
        this ReadOnlySpan<ushort> samples, int width, int height, PixelLayout layout = PixelLayout.Gray, int? rowStride = null) =>
        FromSamples(samples, width, height, layout, rowStride);

    /// <summary>The luminance of the first frame, at full depth. Fully transparent pixels become NaN.</summary>
    /// <remarks>Pixels keep their coordinates: an EXIF orientation is not applied.</remarks>
    public static GrayImage ToGrayImage<TPixel>(this Image<TPixel> image)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        ArgumentNullException.ThrowIfNull(image);
        return ImageSharpPixels.ToRaster(image).ToGrayImage();
    }

    /// <summary>A 16-bit grey image in which 0 is black and 1 is white. Values beyond are clipped, and NaN is black.</summary>
    public static Image<L16> ToImageSharp(this GrayImage image) =>
        ImageSharpPixels.ToImage<L16>(RasterImage.FromGray(image, SampleType.UInt16).Planes);

    private static GrayImage FromSamples<T>(ReadOnlySpan<T> samples, int width, int height, PixelLayout layout, int? rowStride)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        (int step, int red, int green, int blue) = layout switch
        {
            PixelLayout.Gray => (1, 0, 0, 0),
            PixelLayout.Rgb => (3, 0, 1, 2),
            PixelLayout.Bgr => (3, 2, 1, 0),
            PixelLayout.Rgba or PixelLayout.PremultipliedRgba => (4, 0, 1, 2),
            PixelLayout.Bgra or PixelLayout.PremultipliedBgra => (4, 2, 1, 0),
            _ => throw new ArgumentOutOfRangeException(nameof(layout)),
        };
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        long rowLength = (long)width * step, stride = rowStride ?? rowLength;
        ArgumentOutOfRangeException.ThrowIfLessThan(stride, rowLength, nameof(rowStride));

        // Without a stride, spare samples mean a wrong layout or size, which would shear the picture silently.
        Int128 needed = (Int128)stride * (height - 1) + rowLength;
        if (rowStride is null ? samples.Length != needed : samples.Length < needed)
        {
            throw new ArgumentException(
                $"{width}×{height} {layout} pixels need {needed} samples, but there are {samples.Length}. " +
                "Check the layout, and give rowStride if the rows are padded.", nameof(samples));
        }

        bool isPremultiplied = layout is PixelLayout.PremultipliedRgba or PixelLayout.PremultipliedBgra;
        double white = double.CreateTruncating(T.MaxValue);
        float[] pixels = new float[width * height];
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                ReadOnlySpan<T> pixel = samples.Slice((int)(y * stride) + x * step, step);
                double alpha = step == 4 ? double.CreateTruncating(pixel[3]) : white;
                pixels[y * width + x] = alpha == 0 ? float.NaN : Luminance.Of(
                    double.CreateTruncating(pixel[red]), double.CreateTruncating(pixel[green]),
                    double.CreateTruncating(pixel[blue]), isPremultiplied ? alpha : white);
            }
        }

        return GrayImage.Wrap(width, height, pixels);
    }
}
