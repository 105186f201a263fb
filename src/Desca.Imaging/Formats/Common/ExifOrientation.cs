using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>Reads the orientation from the EXIF block of a JPEG, PNG or WebP file.</summary>
internal static class ExifOrientation
{
    public const int Upright = 1;

    /// <summary>Far more than the 64 kB that JPEG allows. Whatever lies beyond is previews.</summary>
    private const int MaxLength = 1 << 24;

    /// <summary>What precedes the block in JPEG, and from some writers in the other formats too.</summary>
    public static ReadOnlySpan<byte> Prefix => "Exif\0\0"u8;

    /// <summary>Reads a block from the stream's position.</summary>
    public static int Read(Stream stream, long length)
    {
        byte[] exif = new byte[Math.Min(Math.Min(length, MaxLength), stream.Length - stream.Position)];
        stream.ReadExactly(exif);
        return Of(exif);
    }

    /// <summary>Like a viewer, takes a missing or damaged block to mean upright.</summary>
    public static int Of(byte[] exif)
    {
        int start = exif.StartsWith(Prefix) ? Prefix.Length : 0;
        if (exif.AsSpan(start) is not ([(byte)'I', (byte)'I', ..] or [(byte)'M', (byte)'M', ..]))
        {
            return Upright;
        }

        try
        {
            var block = new TiffFile(new MemoryStream(exif, start, exif.Length - start));
            return (int)block.First.Number(TiffTag.ORIENTATION, Upright);
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException)
        {
            return Upright;
        }
    }
}
