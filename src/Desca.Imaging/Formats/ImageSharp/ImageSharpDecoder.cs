using System.Globalization;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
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

    public static RasterImage Decode<TPixel>(Stream stream, IImageDecoder decoder)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        stream.Position = 0;
        using Image<TPixel> image = Image.Load<TPixel>(Configuration, stream, decoder);
        return ImageSharpPixels.ToRaster(image).Upright(Orientation(image.Metadata.ExifProfile));
    }

    /// <summary>For formats whose header does not tell whether the fourth channel is in use.</summary>
    public static RasterImage DecodeWithOptionalAlpha(Stream stream, IImageDecoder decoder)
    {
        RasterImage image = Decode<Rgba32>(stream, decoder);
        return image.Planes[3].IsAllWhite() ? new(image.Planes[..3], isColor: true) : image;
    }

    public static int Orientation(ExifProfile? profile)
    {
        // Cameras disagree on the tag's number type, and a typed look-up would miss some.
        object? value = profile?.Values.FirstOrDefault(entry => entry.Tag == ExifTag.Orientation)?.GetValue();
        return int.TryParse(Convert.ToString(value, CultureInfo.InvariantCulture), out int orientation) ? orientation : 1;
    }
}
