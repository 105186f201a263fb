namespace Desca;

/// <summary>Reads the filtered rows of a PNG image, or of one of its interlacing passes.</summary>
internal sealed class PngRows(Stream inflated, int width, int channels, int bits)
{
    private readonly int _pixelLength = Math.Max(1, channels * bits / 8);
    private readonly byte[] _samples = new byte[width * channels * Math.Max(1, bits / 8)];
    private byte[] _row = new byte[(width * channels * bits + 7) / 8], _above = new byte[(width * channels * bits + 7) / 8];

    /// <summary>The next row, in whole bytes or 16-bit numbers in the machine's order.</summary>
    public ReadOnlySpan<byte> Next()
    {
        (_row, _above) = (_above, _row);
        Unfilter(Inflate(_row), _row, _above, _pixelLength);
        if (bits >= 8)
        {
            _row.CopyTo(_samples, 0);
            ByteOrder.Convert(_samples, bits / 8, isLittleEndian: false);
            return _samples;
        }

        for (int i = 0; i < _samples.Length; i++)
        {
            _samples[i] = (byte)((byte)(_row[i * bits / 8] << (i * bits % 8)) >> (8 - bits));
        }

        return _samples;
    }

    /// <summary>Reads a row, and returns the filter that precedes it.</summary>
    private int Inflate(byte[] row)
    {
        try
        {
            int filter = inflated.ReadByte();
            inflated.ReadExactly(row);
            return filter;
        }
        catch (InvalidDataException error)
        {
            throw Damage.Of("PNG", error);
        }
    }

    private static void Unfilter(int filter, Span<byte> row, ReadOnlySpan<byte> above, int pixelLength)
    {
        if (filter > 4)
        {
            throw new InvalidDataException($"its PNG data is damaged (a row has the unknown filter {filter})");
        }

        for (int i = 0; filter != 0 && i < row.Length; i++)
        {
            (int left, int corner) = i < pixelLength ? (0, 0) : (row[i - pixelLength], above[i - pixelLength]);
            row[i] += (byte)(filter switch
            {
                1 => left,
                2 => above[i],
                3 => (left + above[i]) / 2,
                _ => Paeth(left, above[i], corner),
            });
        }
    }

    /// <summary>The neighbour nearest to left + above − corner.</summary>
    private static int Paeth(int left, int above, int corner)
    {
        int toLeft = Math.Abs(above - corner), toAbove = Math.Abs(left - corner), toCorner = Math.Abs(left + above - 2 * corner);
        return toLeft <= toAbove && toLeft <= toCorner ? left : toAbove <= toCorner ? above : corner;
    }
}
