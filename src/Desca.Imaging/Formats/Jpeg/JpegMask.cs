using System.Buffers.Binary;
using System.IO.Compression;

namespace Desca;

/// <summary>The mask that GDAL appends to a JPEG file: a zlib stream with a bit a pixel, then the picture's length.</summary>
internal static class JpegMask
{
    private const byte ZlibStart = 0x78;

    /// <summary>Null if the file ends in any other way.</summary>
    public static Plane? Read(byte[] file, int width, int height)
    {
        int start = BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan()[^sizeof(int)..]), end = file.Length - sizeof(int);
        if (start < 2 || start >= end || file.AsSpan(start - 2) is not [JpegMarker.Prefix, JpegMarker.EndOfImage, ZlibStart, ..])
        {
            return null;
        }

        byte[] bits = new byte[(width * height + 7) / 8], row = new byte[width];
        using var inflated = new ZLibStream(new MemoryStream(file, start, end - start), CompressionMode.Decompress);
        try
        {
            inflated.ReadExactly(bits);
        }
        catch (InvalidDataException error)
        {
            throw Damage.Of("JPEG", error);
        }

        // The bits run from the lowest up, and rows are not padded.
        Plane mask = Plane.Create(SampleType.UInt8, width, height, byte.MaxValue);
        for (int y = 0, pixel = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++, pixel++)
            {
                row[x] = (byte)((bits[pixel / 8] >> (pixel % 8) & 1) * byte.MaxValue);
            }

            mask.Deinterleave(row, 0, 1, 0, y);
        }

        return mask;
    }
}
