using Sdcb.SimdCodecs.Webp;

namespace Desca;

/// <summary>Reads WebP, lossy or lossless, and the first frame of an animation.</summary>
/// <remarks>ImageSharp 2.1 misreads some alpha planes, so it gets only what the other decoder finds too large.</remarks>
internal static class WebpReader
{
    private const int DecoderMaxPixels = 1 << 26, Channels = 4;

    /// <summary>The longest copy in lossless data. A file with less than a byte for each is as good as empty.</summary>
    private const int MaxCopyLength = 4096;

    public static EncodedImage Open(Stream stream)
    {
        var header = new WebpHeader(stream);
        return new(header.Width, header.Height, header.Orientation, () => Read(stream, header));
    }

    /// <summary>Decodes a whole WebP file, such as a TIFF tile, to RGBA.</summary>
    public static byte[] DecodeRgba(byte[] file, int width, int height)
    {
        try
        {
            byte[] pixels = new byte[width * height * Channels];
            WebpDecoder.DecodeTo(file, pixels, width * Channels);
            return pixels;
        }
        catch (InvalidDataException error)
        {
            throw Damage.Of("WebP", error);
        }
    }

    private static RasterImage Read(Stream stream, WebpHeader header)
    {
        (int width, int height) = (header.Width, header.Height);
        if (stream.Length < header.FileLength || header.IsTooShort)
        {
            throw new EndOfStreamException();
        }

        if (width * height <= DecoderMaxPixels)
        {
            byte[] pixels = DecodeRgba(stream.ReadAllBytes(), width, height);
            return InterleavedBytes.WithoutIdleAlpha(InterleavedBytes.ToPlanes(pixels, width, height, Channels));
        }

        // ImageSharp takes 8 bytes a pixel before it finds that lossless data is too short.
        string? obstacle = header.HasAlphaPlane ? "has lossy transparency"
            : !header.IsLossy && header.FileLength < width * height / MaxCopyLength ? "is truncated or nearly blank"
            : null;
        return obstacle is null
            ? ImageSharpDecoder.Decode(stream, new SixLabors.ImageSharp.Formats.Webp.WebpDecoder())
            : throw new InvalidDataException(
                $"it {obstacle}, and such WebP is read only up to {DecoderMaxPixels / 1_000_000} megapixels; "
                + "convert it with 'dwebp in.webp -o out.png'");
    }
}
