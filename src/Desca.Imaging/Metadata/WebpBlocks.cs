using System.Buffers.Binary;
using System.Text;

namespace Desca;

/// <summary>Finds and inserts the metadata chunks of a WebP file.</summary>
internal static class WebpBlocks
{
    private const int RiffHeaderLength = 12;
    private const int HasIcc = 0x20, HasAlpha = 0x10, HasExif = 0x08, HasXmp = 0x04;

    public static EmbeddedBlocks Read(Stream stream)
    {
        var blocks = new EmbeddedBlocks();
        for (long position = RiffHeaderLength; EmbeddedBlocks.ReadAt(stream, position, 8) is { Length: 8 } start;)
        {
            long length = BinaryPrimitives.ReadUInt32LittleEndian(start.AsSpan(4));
            string type = Encoding.ASCII.GetString(start, 0, 4);
            byte[] data = type is "EXIF" or "XMP " or "ICCP" ? EmbeddedBlocks.ReadAt(stream, position + 8, length) : [];
            position += 8 + length + length % 2;
            blocks = type switch
            {
                // Some writers keep the signature that the block has in a JPEG file.
                "EXIF" => blocks with { Exif = data.StartsWith("Exif\0\0"u8) ? data[6..] : data },
                "XMP " => blocks with { Xmp = data },
                "ICCP" => blocks with { Icc = data },
                _ => blocks,
            };
        }

        return blocks;
    }

    /// <summary>Writes a file of one image chunk again, in the extended form that can hold the blocks.</summary>
    public static void Write(Stream stream, ReadOnlySpan<byte> file, EmbeddedBlocks blocks, RasterImage image)
    {
        int flags = (blocks.Icc is [] ? 0 : HasIcc) | (blocks.Exif is [] ? 0 : HasExif) | (blocks.Xmp is [] ? 0 : HasXmp);
        if (flags == 0)
        {
            stream.Write(file);
            return;
        }

        byte[] canvas = [.. LittleEndian(image.Width - 1, 3), .. LittleEndian(image.Height - 1, 3)];
        byte[] header = Chunk("VP8X"u8, [.. LittleEndian(flags | (image.HasAlpha ? HasAlpha : 0), 4), .. canvas]);
        stream.Write(Chunk(
            "RIFF"u8,
            [
                .. "WEBP"u8, .. header, .. Chunk("ICCP"u8, blocks.Icc), .. file[RiffHeaderLength..],
                .. Chunk("EXIF"u8, blocks.Exif), .. Chunk("XMP "u8, blocks.Xmp),
            ]));
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, byte[] data) =>
        data is [] ? [] : [.. type, .. LittleEndian(data.Length, 4), .. data, .. new byte[data.Length % 2]];

    private static byte[] LittleEndian(int value, int length) =>
        [.. Enumerable.Range(0, length).Select(i => (byte)(value >> (8 * i)))];
}
