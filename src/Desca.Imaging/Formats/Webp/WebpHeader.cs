using System.Buffers.Binary;
using System.Text;

namespace Desca;

/// <summary>What the chunks of a WebP file say about its picture, as RFC 9649 lays them out.</summary>
internal sealed class WebpHeader
{
    private const int RiffHeaderLength = 12, ChunkHeaderLength = 8, SizeFieldsLength = 10, FourteenBits = 0x3FFF;

    /// <summary>A lossy macroblock's modes cost more than this, even in a blank picture.</summary>
    private const double LeastBitsPerMacroblock = 0.25;

    private readonly long _lossyLength = long.MaxValue;

    public WebpHeader(Stream stream)
    {
        Span<byte> start = stackalloc byte[ChunkHeaderLength];
        stream.ReadExactly(start);
        FileLength = ChunkHeaderLength + (long)BinaryPrimitives.ReadUInt32LittleEndian(start[4..]);
        for (long position = RiffHeaderLength; position + ChunkHeaderLength <= Math.Min(FileLength, stream.Length);)
        {
            stream.Position = position;
            stream.ReadExactly(start);
            string name = Encoding.ASCII.GetString(start[..4]);
            long length = BinaryPrimitives.ReadUInt32LittleEndian(start[4..]);
            if (position == RiffHeaderLength)
            {
                (Width, Height) = ReadSize(stream, name);
                SizeLimit.Check(Width, Height);
            }
            else if (name == "EXIF")
            {
                Orientation = ExifOrientation.Read(stream, length);
            }

            HasAlphaPlane |= name == "ALPH";
            _lossyLength = name == "VP8 " ? length : _lossyLength;
            position += ChunkHeaderLength + length + length % 2;
        }

        if (Width == 0)
        {
            throw new EndOfStreamException();
        }
    }

    public long FileLength { get; }

    public int Width { get; }

    public int Height { get; }

    public int Orientation { get; } = ExifOrientation.Upright;

    /// <summary>Whether a lossy picture has an alpha plane beside it.</summary>
    public bool HasAlphaPlane { get; }

    /// <summary>Whether the data could fill the picture. Lossless data of any length can.</summary>
    public bool HasEnoughData => 8.0 * _lossyLength >= LeastBitsPerMacroblock * (Width / 16) * (Height / 16);

    private static (int Width, int Height) ReadSize(Stream stream, string chunkName)
    {
        byte[] fields = new byte[SizeFieldsLength + sizeof(int)];
        stream.ReadAtLeast(fields, chunkName == "VP8L" ? 5 : SizeFieldsLength);
        int At(int offset) => BinaryPrimitives.ReadInt32LittleEndian(fields.AsSpan(offset));
        return chunkName switch
        {
            "VP8X" => ((At(4) & 0xFFFFFF) + 1, (At(7) & 0xFFFFFF) + 1),
            "VP8L" => ((At(1) & FourteenBits) + 1, (At(1) >> 14 & FourteenBits) + 1),
            "VP8 " => (At(6) & FourteenBits, At(8) & FourteenBits),
            _ => throw Damage.Of("WebP"),
        };
    }
}
