using System.IO.Compression;
using System.IO.Hashing;
using System.Text;

namespace Desca.Tests;

/// <summary>Assembles PNG files chunk by chunk, for the forms that no encoder at hand writes.</summary>
internal static class PngBuilder
{
    public static byte[] Build(
        int width, int height, byte bits, byte colorType, byte[] filteredRows,
        bool interlaced = false, int dataChunkLength = 1000, params (string Name, byte[] Content)[] extras)
    {
        var data = new MemoryStream();
        using (var deflate = new ZLibStream(data, CompressionLevel.Optimal))
        {
            deflate.Write(filteredRows);
        }

        return
        [
            0x89, .. "PNG\r\n\u001a\n"u8,
            .. Chunk("IHDR", [.. BigEndian(width), .. BigEndian(height), bits, colorType, 0, 0, (byte)(interlaced ? 1 : 0)]),
            .. extras.SelectMany(extra => Chunk(extra.Name, extra.Content)),
            .. data.ToArray().Chunk(dataChunkLength).SelectMany(part => Chunk("IDAT", part)),
            .. Chunk("IEND", []),
        ];
    }

    private static byte[] Chunk(string name, byte[] content)
    {
        byte[] body = [.. Encoding.ASCII.GetBytes(name), .. content];
        return [.. BigEndian(content.Length), .. body, .. BigEndian((int)Crc32.HashToUInt32(body))];
    }

    private static byte[] BigEndian(int value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];
}
