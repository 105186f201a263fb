using System.Buffers.Binary;
using System.Text;

namespace Desca;

/// <summary>What the chunks of a WebP file say about its picture, as RFC 9649 lays them out.</summary>
internal sealed class WebpHeader
{
    private const int RiffHeaderLength = 12, ChunkHeaderLength = 8, SizeFieldsLength = 10, FourteenBits = 0x3FFF;

    /// <summary>A key frame codes a macroblock's modes with fixed odds (RFC 6386, section 11), at no less than this.</summary>
    private const int LeastBitsPerMacroblock = 3;

    /// <summary>The length of the first partition of a lossy picture, which holds those modes.</summary>
    private readonly long? _modesLength;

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
            _modesLength ??= name == "VP8 " ? ReadModesLength(stream, position + ChunkHeaderLength) : null;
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

    public bool IsLossy => _modesLength is not null;

    /// <summary>Whether lossy data cannot fill the picture. The decoder would make up the rest.</summary>
    public bool IsTooShort => 8 * _modesLength < LeastBitsPerMacroblock * (Width / 16) * (Height / 16);

    /// <summary>It is the upper 19 bits of the three bytes that begin the frame.</summary>
    private static long ReadModesLength(Stream stream, long frameStart)
    {
        Span<byte> tag = stackalloc byte[3];
        stream.Position = frameStart;
        stream.ReadExactly(tag);
        return (tag[0] | tag[1] << 8 | tag[2] << 16) >> 5;
    }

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
