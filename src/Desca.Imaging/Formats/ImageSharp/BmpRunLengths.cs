namespace Desca;

/// <summary>Decodes the palette indices of a run-length-coded BMP.</summary>
/// <remarks>Writers such as ImageMagick code each row's padding too, which makes ImageSharp shear the picture.</remarks>
internal static class BmpRunLengths
{
    private const int EndOfRow = 0, EndOfImage = 1, Jump = 2;

    /// <summary>Reads from the stream's position. Pixels that the codes jump over get index 0.</summary>
    public static Plane Read(Stream stream, int width, int height, int bits)
    {
        Plane indices = Plane.Create(SampleType.UInt8, width, height, byte.MaxValue);
        using var reader = new BinaryReader(stream, System.Text.Encoding.ASCII, leaveOpen: true);
        byte[] run = new byte[byte.MaxValue], packed = new byte[256];
        for (int x = 0, y = height - 1; y >= 0;)
        {
            (int count, byte code) = (reader.ReadByte(), reader.ReadByte());
            if (count == 0 && code <= Jump)
            {
                (x, y) = code switch
                {
                    EndOfRow => (0, y - 1),
                    EndOfImage => (0, -1),
                    _ => (Math.Min(width, x + reader.ReadByte()), y - reader.ReadByte()),
                };
                continue;
            }

            if (count > 0)
            {
                Array.Fill(packed, code, 0, count);
            }
            else
            {
                // Literal indices, padded to a whole number of 16-bit words.
                count = code;
                stream.ReadExactly(packed, 0, (count * bits + 15) / 16 * 2);
            }

            count = Math.Min(count, width - x);
            for (int i = 0; i < count; i++)
            {
                run[i] = bits == 8 ? packed[i] : (byte)(packed[i / 2] >> (i % 2 == 0 ? 4 : 0) & 15);
            }

            indices.Deinterleave(run.AsSpan(0, count), 0, 1, x, y);
            x += count;
        }

        return indices;
    }
}
