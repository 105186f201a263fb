using System.Runtime.InteropServices;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Advanced;
using SixLabors.ImageSharp.PixelFormats;

namespace Desca;

/// <summary>
/// Copies samples between ImageSharp and planes, past ImageSharp's own conversions, which round and use other weights.
/// </summary>
internal static class ImageSharpPixels
{
    public static RasterImage ToRaster<TPixel>(Image<TPixel> image)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        if (Layout(default(TPixel)) is not (SampleType type, int[] positions))
        {
            using Image<RgbaVector> floats = image.CloneAs<RgbaVector>();
            return ToRaster(floats);
        }

        int count = positions.Length;
        Plane[] planes = Plane.Create(count, type, image.Width, image.Height, type.White());
        for (int y = 0; y < image.Height; y++)
        {
            for (int channel = 0; channel < count; channel++)
            {
                planes[channel].Deinterleave(RowBytes(image, y), positions[channel], count, 0, y);
            }
        }

        return RasterImage.FromGrayOrRgb(planes);
    }

    /// <summary>The planes must be the fields of <typeparamref name="TPixel"/>, in type and order.</summary>
    public static Image<TPixel> ToImage<TPixel>(Plane[] planes)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        var image = new Image<TPixel>(planes[0].Width, planes[0].Height);
        for (int y = 0; y < image.Height; y++)
        {
            Plane.Interleave(planes, y, RowBytes(image, y));
        }

        return image;
    }

    private static Span<byte> RowBytes<TPixel>(Image<TPixel> image, int y)
        where TPixel : unmanaged, IPixel<TPixel> => MemoryMarshal.AsBytes(image.DangerousGetPixelRowMemory(y).Span);

    /// <summary>Where grey or red, green and blue, and then alpha, lie in a pixel.</summary>
    private static (SampleType Type, int[] Positions)? Layout(IPixel pixel) => pixel switch
    {
        L8 => (SampleType.UInt8, [0]),
        La16 => (SampleType.UInt8, [0, 1]),
        Rgb24 => (SampleType.UInt8, [0, 1, 2]),
        Bgr24 => (SampleType.UInt8, [2, 1, 0]),
        Rgba32 => (SampleType.UInt8, [0, 1, 2, 3]),
        Bgra32 => (SampleType.UInt8, [2, 1, 0, 3]),
        Argb32 => (SampleType.UInt8, [1, 2, 3, 0]),
        Abgr32 => (SampleType.UInt8, [3, 2, 1, 0]),
        L16 => (SampleType.UInt16, [0]),
        La32 => (SampleType.UInt16, [0, 1]),
        Rgb48 => (SampleType.UInt16, [0, 1, 2]),
        Rgba64 => (SampleType.UInt16, [0, 1, 2, 3]),
        RgbaVector => (SampleType.Float32, [0, 1, 2, 3]),
        _ => null,
    };
}
