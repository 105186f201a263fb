using System.Buffers.Binary;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace Desca;

/// <summary>Reads PNG into the pixel type that matches the file.</summary>
internal static class PngReader
{
    private const int SignatureLength = 8, CrcLength = 4;

    public static RasterImage Read(Stream stream)
    {
        Span<byte> header = stackalloc byte[26];
        stream.ReadExactly(header);
        if (!header[12..].StartsWith("IHDR"u8))
        {
            throw new InvalidDataException("its PNG header is damaged");
        }

        SizeLimit.Check(BinaryPrimitives.ReadUInt32BigEndian(header[16..]), BinaryPrimitives.ReadUInt32BigEndian(header[20..]));
        var colorType = (PngColorType)header[25];
        bool isDeep = header[24] == 16;
        bool isGray = colorType is PngColorType.Grayscale or PngColorType.GrayscaleWithAlpha;
        bool hasAlpha = ScanForTransparency(stream) || colorType is PngColorType.GrayscaleWithAlpha or PngColorType.RgbWithAlpha;

        var decoder = new PngDecoder();
        RasterImage image = (isGray, hasAlpha, isDeep) switch
        {
            (true, false, false) => ImageSharpDecoder.Decode<L8>(stream, decoder),
            (true, false, true) => ImageSharpDecoder.Decode<L16>(stream, decoder),
            (true, true, false) => ImageSharpDecoder.Decode<La16>(stream, decoder),
            (true, true, true) => ImageSharpDecoder.Decode<La32>(stream, decoder),
            (false, false, false) => ImageSharpDecoder.Decode<Rgb24>(stream, decoder),
            (false, false, true) => ImageSharpDecoder.Decode<Rgb48>(stream, decoder),
            (false, true, false) => ImageSharpDecoder.Decode<Rgba32>(stream, decoder),
            (false, true, true) => ImageSharpDecoder.Decode<Rgba64>(stream, decoder),
        };
        return colorType == PngColorType.Palette ? image.AsGrayIfColorless() : image;
    }

    /// <summary>Walks the chunks to the closing one, which a truncated file lacks.</summary>
    private static bool ScanForTransparency(Stream stream)
    {
        bool found = false;
        Span<byte> chunk = stackalloc byte[8];
        long next = SignatureLength;
        do
        {
            stream.Position = next;
            stream.ReadExactly(chunk);
            found |= chunk.EndsWith("tRNS"u8);
            next = stream.Position + BinaryPrimitives.ReadUInt32BigEndian(chunk) + CrcLength;
            stream.RequireLength(next);
        }
        while (!chunk.EndsWith("IEND"u8));
        return found;
    }
}
