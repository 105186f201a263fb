using System.Buffers.Binary;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.PixelFormats;

namespace Desca;

/// <summary>Reads JPEG as grey or RGB.</summary>
internal static class JpegReader
{
    private const int EndOfImage = 0xD9;

    public static RasterImage Read(Stream stream)
    {
        bool isGray = ScanForComponentCount(stream) == 1;
        var decoder = new JpegDecoder();
        return isGray ? ImageSharpDecoder.Decode<L8>(stream, decoder) : ImageSharpDecoder.Decode<Rgb24>(stream, decoder);
    }

    /// <summary>Walks the segments to the closing marker, which a truncated file lacks, and checks the size on the way.</summary>
    private static int ScanForComponentCount(Stream stream)
    {
        int components = 0;
        Span<byte> segment = stackalloc byte[8];
        for (int marker = NextMarker(stream); marker != EndOfImage; marker = NextMarker(stream))
        {
            long start = stream.Position;
            bool isFrameHeader = marker is >= 0xC0 and <= 0xCF and not (0xC4 or 0xC8 or 0xCC);
            stream.ReadExactly(isFrameHeader ? segment : segment[..2]);
            if (isFrameHeader)
            {
                SizeLimit.Check(
                    BinaryPrimitives.ReadUInt16BigEndian(segment[5..]), BinaryPrimitives.ReadUInt16BigEndian(segment[3..]));
                components = segment[2] == 8
                    ? segment[7]
                    : throw new InvalidDataException($"{segment[2]}-bit JPEG is not supported; convert it to 16-bit PNG or TIFF");
            }

            stream.Position = start + Math.Max(2, (int)BinaryPrimitives.ReadUInt16BigEndian(segment));
        }

        return components;
    }

    /// <summary>Skips coded data, padding, and the markers that have no segment.</summary>
    private static int NextMarker(Stream stream)
    {
        int previous = 0;
        for (int value = stream.ReadByte(); value >= 0; (previous, value) = (value, stream.ReadByte()))
        {
            if (previous == 0xFF && value is >= 0xC0 and < 0xFF and not (>= 0xD0 and <= 0xD8))
            {
                return value;
            }
        }

        throw new EndOfStreamException();
    }
}
