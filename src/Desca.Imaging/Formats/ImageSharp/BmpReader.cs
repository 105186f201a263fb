using System.Buffers.Binary;
using SixLabors.ImageSharp.Formats.Bmp;

namespace Desca;

/// <summary>Reads BMP.</summary>
internal static class BmpReader
{
    private const int CoreHeaderLength = 12, RunLength8 = 1, RunLength4 = 2;

    /// <summary>A run of 255 pixels takes two bytes.</summary>
    private const int MaxPixelsPerByte = 128;

    /// <summary>Codes may skip a background. If they skip more than this, the header's size is not theirs.</summary>
    private const int MaxSkippedPixels = 1 << 20;

    public static EncodedImage Open(Stream stream)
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
        (long paletteStart, long dataStart) = (14 + Int(14), Int(10));
        return new((int)width, (int)height, ExifOrientation.Upright, () => compression is RunLength8 or RunLength4
            ? ReadRunLengthCoded(stream, paletteStart, dataStart, (int)width, (int)height, compression == RunLength8 ? 8 : 4)
            : ReadPlain(stream, dataStart + (width * bits + 31) / 32 * 4 * height, bits));
    }

    private static RasterImage ReadPlain(Stream stream, long fileLength, long bits)
    {
        stream.RequireLength(fileLength);
        RasterImage image = ImageSharpDecoder.Decode(stream, new BmpDecoder());
        return bits <= 8 ? image.AsGrayIfColorless() : image;
    }

    private static RasterImage ReadRunLengthCoded(
        Stream stream, long paletteStart, long dataStart, int width, int height, int bits)
    {
        stream.RequireLength(dataStart + ((long)width * height - MaxSkippedPixels) / MaxPixelsPerByte);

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
