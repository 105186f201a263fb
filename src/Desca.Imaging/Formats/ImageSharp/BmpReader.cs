using System.Buffers.Binary;
using SixLabors.ImageSharp.Formats.Bmp;

namespace Desca;

/// <summary>Reads BMP.</summary>
internal static class BmpReader
{
    private const int CoreHeaderLength = 12, RunLength8 = 1, RunLength4 = 2;

    public static RasterImage Read(Stream stream)
    {
        byte[] header = new byte[34];
        stream.ReadAtLeast(header, 26);
        long Int(int offset) => BinaryPrimitives.ReadInt32LittleEndian(header.AsSpan(offset));
        long Short(int offset) => BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(offset));

        // A negative height means that the rows run from the top.
        (long width, long height, long bits, long compression) = Int(14) == CoreHeaderLength
            ? (Short(18), Short(20), Short(24), 0)
            : (Int(18), Math.Abs(Int(22)), Short(28), Int(30));
        SizeLimit.Check(width, height);
        if (compression is RunLength8 or RunLength4)
        {
            return ReadRunLengthCoded(stream, 14 + Int(14), Int(10), (int)width, (int)height, compression == RunLength8 ? 8 : 4);
        }

        stream.RequireLength(Int(10) + (width * bits + 31) / 32 * 4 * height);
        RasterImage image = ImageSharpDecoder.DecodeWithOptionalAlpha(stream, new BmpDecoder());
        return bits <= 8 ? image.AsGrayIfColorless() : image;
    }

    private static RasterImage ReadRunLengthCoded(
        Stream stream, long paletteStart, long dataStart, int width, int height, int bits)
    {
        // Entries are blue, green, red and a spare byte.
        byte[] palette = new byte[4 * 256];
        stream.Position = paletteStart;
        stream.ReadExactly(palette, 0, (int)Math.Min(palette.Length, dataStart - paletteStart));
        stream.Position = dataStart;
        Plane indices = BmpRunLengths.Read(stream, width, height, bits);
        Plane Colors(int offset) => indices.LookUp(SampleType.UInt8, index => palette[4 * index + offset]);
        return new RasterImage([Colors(2), Colors(1), Colors(0)], isColor: true).AsGrayIfColorless();
    }
}
