using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace Desca;

/// <summary>The chunks of a PNG file that bear on its pixels, with their checksums verified.</summary>
internal sealed class PngChunks
{
    private const int SignatureLength = 8, ChecksumLength = 4;

    public PngChunks(Stream stream)
    {
        stream.Position = SignatureLength;
        Span<byte> start = stackalloc byte[8];
        do
        {
            stream.ReadExactly(start);
            long length = BinaryPrimitives.ReadUInt32BigEndian(start), end = stream.Position + length + ChecksumLength;
            stream.RequireLength(end);
            string name = Encoding.ASCII.GetString(start[4..]);
            if (name is "IHDR" or "PLTE" or "tRNS" or "IDAT")
            {
                Keep(name, ReadVerified(stream, name, length));
            }

            stream.Position = end;
        }
        while (!start.EndsWith("IEND"u8));
    }

    public byte[] Header { get; private set; } = [];

    public byte[] Palette { get; private set; } = [];

    public byte[] Transparency { get; private set; } = [];

    /// <summary>All data chunks, joined into one zlib stream.</summary>
    public MemoryStream Data { get; } = new();

    /// <summary>Looks for the EXIF chunk, before or after the pixels, without reading the other chunks.</summary>
    public static int FindOrientation(Stream stream)
    {
        Span<byte> start = stackalloc byte[8];
        for (long position = SignatureLength; position + start.Length <= stream.Length && !start.EndsWith("IEND"u8);)
        {
            stream.Position = position;
            stream.ReadExactly(start);
            long length = BinaryPrimitives.ReadUInt32BigEndian(start);
            if (start.EndsWith("eXIf"u8))
            {
                return ExifOrientation.Read(stream, length);
            }

            position += start.Length + length + ChecksumLength;
        }

        return ExifOrientation.Upright;
    }

    private static byte[] ReadVerified(Stream stream, string name, long length)
    {
        byte[] content = new byte[Math.Min(length, Array.MaxLength)];
        Span<byte> checksum = stackalloc byte[ChecksumLength];
        stream.ReadExactly(content);
        stream.ReadExactly(checksum);
        var crc = new Crc32();
        crc.Append(Encoding.ASCII.GetBytes(name));
        crc.Append(content);
        return crc.GetCurrentHashAsUInt32() == BinaryPrimitives.ReadUInt32BigEndian(checksum)
            ? content
            : throw new InvalidDataException($"its PNG data is damaged (the {name} chunk fails its checksum)");
    }

    private void Keep(string name, byte[] content)
    {
        switch (name)
        {
            case "IHDR":
                Header = content;
                break;
            case "PLTE":
                Palette = content;
                break;
            case "tRNS":
                Transparency = content;
                break;
            default:
                Data.Write(content);
                break;
        }
    }
}
