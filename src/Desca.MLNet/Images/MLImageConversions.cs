using System.Drawing;
using Microsoft.ML.Data;

namespace Desca;

/// <summary>Converts between ML.NET's <see cref="MLImage"/> and <see cref="GrayImage"/>.</summary>
public static class MLImageConversions
{
    private const int BytesPerPixel = 4, Alpha = 3;

    /// <summary>A copy of the luminance, from 0 to 1. Fully transparent pixels become NaN.</summary>
    /// <remarks>
    /// Colours are taken to be premultiplied by alpha, as ML.NET's loader leaves them. An image with colours but with 0 in
    /// every fourth byte, as cameras and screen captures give (BGRX), is opaque.
    /// </remarks>
    public static GrayImage ToGrayImage(this MLImage image)
    {
        ArgumentNullException.ThrowIfNull(image);
        ReadOnlySpan<byte> bytes = image.Pixels;
        return Convert(image, HasUnusedAlpha(bytes) ? Opaque(bytes) : bytes, new Rectangle(0, 0, image.Width, image.Height));
    }

    /// <summary>
    /// A new 8-bit image in which 0 is black and 1 is white. Values beyond are clipped, and no data is transparent.
    /// </summary>
    public static MLImage ToMLImage(this GrayImage image)
    {
        ArgumentNullException.ThrowIfNull(image);
        ReadOnlySpan<float> pixels = image.Pixels;
        byte[] bytes = new byte[checked(pixels.Length * BytesPerPixel)];
        for (int i = 0; i < pixels.Length; i++)
        {
            if (float.IsFinite(pixels[i]))
            {
                Span<byte> pixel = bytes.AsSpan(i * BytesPerPixel, BytesPerPixel);
                pixel[0] = pixel[1] = pixel[2] = (byte)MathF.Round(byte.MaxValue * Math.Clamp(pixels[i], 0, 1));
                pixel[Alpha] = byte.MaxValue;
            }
        }

        return MLImage.CreateFromPixels(image.Width, image.Height, MLPixelFormat.Bgra32, bytes);
    }

    /// <summary>The luminance of a part, in which every fourth byte counts as alpha.</summary>
    internal static GrayImage ToGrayImage(this MLImage image, Rectangle area) => Convert(image, image.Pixels, area);

    private static GrayImage Convert(MLImage image, ReadOnlySpan<byte> bytes, Rectangle area)
    {
        int rowStride = bytes.Length / image.Height;
        PixelLayout layout = image.PixelFormat == MLPixelFormat.Rgba32
            ? PixelLayout.PremultipliedRgba
            : PixelLayout.PremultipliedBgra;
        GrayImage gray =
            bytes[(area.Y * rowStride + area.X * BytesPerPixel)..].ToGrayImage(area.Width, area.Height, layout, rowStride);

        // The bytes are native memory, which goes when the image is collected.
        GC.KeepAlive(image);
        return gray;
    }

    /// <summary>Transparent premultiplied pixels have no colour, so colour without alpha means an unused fourth byte.</summary>
    private static bool HasUnusedAlpha(ReadOnlySpan<byte> bytes)
    {
        for (int i = Alpha; i < bytes.Length; i += BytesPerPixel)
        {
            if (bytes[i] != 0)
            {
                return false;
            }
        }

        return bytes.ContainsAnyExcept((byte)0);
    }

    private static byte[] Opaque(ReadOnlySpan<byte> bytes)
    {
        byte[] opaque = bytes.ToArray();
        for (int i = Alpha; i < opaque.Length; i += BytesPerPixel)
        {
            opaque[i] = byte.MaxValue;
        }

        return opaque;
    }
}
