using System.Buffers.Binary;
using SixLabors.ImageSharp.Formats.Bmp;

namespace Desca;

/// <summary>Reads BMP.</summary>
internal static class BmpReader
{
    private const int CoreHeaderLength = 12, RunLength8 = 1, RunLength4 = 2;

    public static RasterImage Read(Stream stream)
    {
        byte[] header = new byte[38];
        stream.ReadAtLeast(header, 26);
        long Int(int offset) => BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(offset));
        long Short(int offset) => BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(offset));

        // A negative height means that the rows run from the top.
        (long width, long height, long bits, long compression) = Int(14) == CoreHeaderLength
            ? (Short(18), Short(20), Short(24), 0)
            : (Int(18), Math.Abs(Int(22)), Short(28), Int(30));
        SizeLimit.Check(width, height);
        long dataLength = compression is RunLength8 or RunLength4 ? Int(34) : (width * bits + 31) / 32 * 4 * height;
        stream.RequireLength(Int(10) + dataLength);

        RasterImage image = ImageSharpDecoder.DecodeWithOptionalAlpha(stream, new BmpDecoder());
        return bits <= 8 ? image.AsGrayIfColorless() : image;
    }
}
