using System.Buffers.Binary;

namespace Desca;

/// <summary>Finds and inserts the application segments of a JPEG file.</summary>
internal static class JpegBlocks
{
    /// <summary>The longest EXIF or XMP block that fits a segment, beside its signature.</summary>
    public const int MaxLength = 65_500;

    private const byte App0 = 0xE0, App1 = 0xE1, App2 = 0xE2, StartOfScan = 0xDA;

    private static ReadOnlySpan<byte> Jfif => "JFIF\0"u8;

    private static ReadOnlySpan<byte> Exif => "Exif\0\0"u8;

    private static ReadOnlySpan<byte> Xmp => "http://ns.adobe.com/xap/1.0/\0"u8;

    private static ReadOnlySpan<byte> Icc => "ICC_PROFILE\0"u8;

    public static EmbeddedBlocks Read(Stream stream)
    {
        var blocks = new EmbeddedBlocks();
        long position = 2;
        while (EmbeddedBlocks.ReadAt(stream, position, 4) is [0xFF, not StartOfScan and byte marker, byte high, byte low])
        {
            // A marker may be padded with further FF bytes.
            int length = marker == 0xFF ? -1 : high << 8 | low;
            byte[] data = marker is >= App0 and <= App2 ? EmbeddedBlocks.ReadAt(stream, position + 4, length - 2) : [];
            position += 2 + length;
            blocks = data.StartsWith(Exif) && blocks.Exif is [] ? blocks with { Exif = data[Exif.Length..] }
                : data.StartsWith(Xmp) && blocks.Xmp is [] ? blocks with { Xmp = data[Xmp.Length..] }
                : data.StartsWith(Icc) ? blocks with { Icc = [.. blocks.Icc, .. data.Skip(Icc.Length + 2)] }
                : data.StartsWith(Jfif) && data.Length >= 12 ? blocks with { PixelSize = Density(data) }
                : blocks;
        }

        return blocks;
    }

    /// <summary>Writes an encoded file again, with the blocks in place of its JFIF segment.</summary>
    public static void Write(Stream stream, ReadOnlySpan<byte> file, EmbeddedBlocks blocks)
    {
        void Segment(byte marker, ReadOnlySpan<byte> data) =>
            stream.Write([0xFF, marker, (byte)((data.Length + 2) >> 8), (byte)(data.Length + 2), .. data]);

        stream.Write(file[..2]);
        Segment(App0, [.. Jfif, 1, 1, .. Density(blocks.PixelSize), 0, 0]);
        if (blocks.Exif.Length > 0)
        {
            Segment(App1, [.. Exif, .. blocks.Exif]);
        }

        if (blocks.Xmp.Length > 0)
        {
            Segment(App1, [.. Xmp, .. blocks.Xmp]);
        }

        byte[][] parts = [.. blocks.Icc.Chunk(MaxLength)];
        for (int i = 0; i < parts.Length; i++)
        {
            Segment(App2, [.. Icc, (byte)(i + 1), (byte)parts.Length, .. parts[i]]);
        }

        stream.Write(file[(file[3] == App0 ? 4 + BinaryPrimitives.ReadUInt16BigEndian(file[4..]) : 2)..]);
    }

    private static PixelSize? Density(byte[] jfif)
    {
        double unit = jfif[7] == 1 ? PixelSize.Inch : jfif[7] == 2 ? PixelSize.Centimetre : double.NaN;
        return PixelSize.Create(unit / (jfif[8] << 8 | jfif[9]), unit / (jfif[10] << 8 | jfif[11]));
    }

    /// <summary>A unit and two 16-bit densities: by the inch where they fit, or else by the centimetre, or else none.</summary>
    private static byte[] Density(PixelSize? pixel)
    {
        foreach ((byte code, double unit) in new[] { ((byte)1, PixelSize.Inch), ((byte)2, PixelSize.Centimetre) })
        {
            if (pixel is PixelSize size && (Math.Round(unit / size.X), Math.Round(unit / size.Y))
                is ( >= 1 and <= ushort.MaxValue and double x, >= 1 and <= ushort.MaxValue and double y))
            {
                return [code, (byte)((int)x >> 8), (byte)(int)x, (byte)((int)y >> 8), (byte)(int)y];
            }
        }

        return [0, 0, 1, 0, 1];
    }
}
