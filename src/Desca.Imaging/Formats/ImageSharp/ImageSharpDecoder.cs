using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.PixelFormats;

namespace Desca;

/// <summary>Runs one named ImageSharp decoder, so that no file can reach the decoders that we do not need.</summary>
/// <remarks>
/// Callers check the size and look for the end of the file first: ImageSharp fills in what a truncated file lacks.
/// </remarks>
internal static class ImageSharpDecoder
{
    /// <summary>A configuration without formats, which the host's changes to the default one cannot affect.</summary>
    public static Configuration Configuration { get; } = new();

    /// <summary>8-bit RGB, with alpha if it is in use.</summary>
    public static RasterImage Decode(Stream stream, IImageDecoder decoder)
    {
        stream.Position = 0;
        using Image<Rgba32> image = Image.Load<Rgba32>(Configuration, stream, decoder);
        return InterleavedBytes.WithoutIdleAlpha(ImageSharpPixels.ToRaster(image).Planes);
    }
}
