using System.Buffers.Binary;
using SixLabors.ImageSharp.Formats.Gif;
using SixLabors.ImageSharp.Metadata;

namespace Desca;

/// <summary>Reads the first frame of a GIF file.</summary>
internal static class GifReader
{
    private const int ScreenLength = 13, FrameHeaderLength = 9, ExtensionStart = 0x21, FrameStart = 0x2C;

    public static EncodedImage Open(Stream stream)
    {
        byte[] screen = new byte[ScreenLength];
        stream.ReadExactly(screen);
        (int width, int height) = (Short(screen, 6), Short(screen, 8));
        SizeLimit.Check(width, height);
        return new(width, height, ExifOrientation.Upright, () =>
        {
            stream.Position = ScreenLength + PaletteLength(screen[10]);
            RequireFirstFrame(stream, width, height);
            var decoder = new GifDecoder { DecodingMode = FrameDecodingMode.First };
            return ImageSharpDecoder.Decode(stream, decoder).AsGrayIfColorless();
        });
    }

    /// <summary>ImageSharp would make up the pixels that a frame's data lacks.</summary>
    private static void RequireFirstFrame(Stream stream, int screenWidth, int screenHeight)
    {
        using var reader = new BinaryReader(stream, System.Text.Encoding.ASCII, leaveOpen: true);
        byte block;
        while ((block = reader.ReadByte()) == ExtensionStart)
        {
            _ = reader.ReadByte();
            _ = ReadSubBlocks(reader);
        }

        byte[] frame = block == FrameStart ? new byte[FrameHeaderLength] : throw Damage.Of("GIF");
        stream.ReadExactly(frame);
        (int width, int height) = (Short(frame, 4), Short(frame, 6));
        if (Short(frame, 0) + width > screenWidth || Short(frame, 2) + height > screenHeight)
        {
            throw new InvalidDataException("its GIF data is damaged (the first frame does not lie within the picture)");
        }

        stream.Position += PaletteLength(frame[8]);
        int indexBits = reader.ReadByte();
        byte[] codes = ReadSubBlocks(reader);

        // A frame may be smaller than the picture, but not so that a few bytes stand for a huge one.
        stream.RequireLength((long)screenWidth * screenHeight / Expansion.Lzw);
        if (GifCodes.CountPixels(codes, indexBits) < (long)width * height)
        {
            throw new EndOfStreamException();
        }
    }

    private static byte[] ReadSubBlocks(BinaryReader reader)
    {
        var joined = new MemoryStream();
        for (int length = reader.ReadByte(); length > 0; length = reader.ReadByte())
        {
            joined.Write(reader.ReadBytes(length));
        }

        return joined.ToArray();
    }

    /// <summary>The highest bit says whether there is a palette, and the lowest three give its size.</summary>
    private static int PaletteLength(byte flags) => flags >= 0x80 ? 3 * (2 << (flags & 7)) : 0;

    private static int Short(byte[] bytes, int offset) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(offset));
}
