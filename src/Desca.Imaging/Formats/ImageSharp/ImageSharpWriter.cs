using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Formats.Webp;
using SixLabors.ImageSharp.PixelFormats;

namespace Desca;

/// <summary>Writes PNG, JPEG, BMP and WebP.</summary>
internal static class ImageSharpWriter
{
    private const int JpegQuality = 95;

    public static void WritePng(Stream stream, RasterImage image) => WritePng(stream, image, 8 * image.SampleType.Bytes());

    /// <summary>A grey image may also have 1, 2 or 4 bits.</summary>
    public static void WritePng(Stream stream, RasterImage image, int bits) => Write(stream, image, new PngEncoder
    {
        BitDepth = (PngBitDepth)bits,
        ColorType = image.IsColor
            ? image.HasAlpha ? PngColorType.RgbWithAlpha : PngColorType.Rgb
            : image.HasAlpha ? PngColorType.GrayscaleWithAlpha : PngColorType.Grayscale,
        ChunkFilter = PngChunkFilter.ExcludeAll,
    });

    public static void WriteJpeg(Stream stream, RasterImage image) => Write(stream, image, new JpegEncoder
    {
        Quality = JpegQuality,
        ColorType = image.IsColor ? JpegColorType.YCbCrRatio444 : JpegColorType.Luminance,
    });

    public static void WriteBmp(Stream stream, RasterImage image) => Write(stream, image, new BmpEncoder
    {
        BitsPerPixel = image.HasAlpha ? BmpBitsPerPixel.Pixel32
            : image.IsColor ? BmpBitsPerPixel.Pixel24 : BmpBitsPerPixel.Pixel8,
        SupportTransparency = image.HasAlpha,
    });

    public static void WriteWebp(Stream stream, RasterImage image) => Write(stream, image, new WebpEncoder
    {
        FileFormat = WebpFileFormatType.Lossless,
        TransparentColorMode = WebpTransparentColorMode.Preserve,
    });

    private static void Write(Stream stream, RasterImage image, IImageEncoder encoder)
    {
        Plane[] planes = [.. image.Planes.Select(plane => plane.ConvertTo(image.SampleType))];
        using Image pixels = (image.ChannelCount, image.SampleType == SampleType.UInt16) switch
        {
            (1, false) => ImageSharpPixels.ToImage<L8>(planes),
            (1, true) => ImageSharpPixels.ToImage<L16>(planes),
            (2, false) => ImageSharpPixels.ToImage<La16>(planes),
            (2, true) => ImageSharpPixels.ToImage<La32>(planes),
            (3, false) => ImageSharpPixels.ToImage<Rgb24>(planes),
            (3, true) => ImageSharpPixels.ToImage<Rgb48>(planes),
            (_, false) => ImageSharpPixels.ToImage<Rgba32>(planes),
            (_, true) => ImageSharpPixels.ToImage<Rgba64>(planes),
        };
        pixels.Save(stream, encoder);
    }
}
