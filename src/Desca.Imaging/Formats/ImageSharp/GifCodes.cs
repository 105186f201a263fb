namespace Desca;

/// <summary>Follows the LZW codes of a GIF frame by the lengths of their strings alone.</summary>
internal static class GifCodes
{
    private const int MaxCodeBits = 12;

    /// <summary>How many pixels the codes give before they end or stop making sense.</summary>
    public static long CountPixels(ReadOnlySpan<byte> codes, int indexBits)
    {
        int clear = indexBits is >= 1 and <= 8 ? 1 << indexBits : throw Damage.Of("GIF"), end = clear + 1;
        int[] lengths = new int[1 << MaxCodeBits];
        lengths.AsSpan(0, clear).Fill(1);
        (int codeBits, int next, int previousLength) = (indexBits + 1, end + 1, 0);
        long pixels = 0;
        for (int reservoir = 0, available = 0, position = 0; ;)
        {
            for (; available < codeBits && position < codes.Length; available += 8)
            {
                reservoir |= codes[position++] << available;
            }

            int code = available < codeBits ? end : reservoir & ((1 << codeBits) - 1);
            (reservoir, available) = (reservoir >> codeBits, available - codeBits);
            if (code == clear)
            {
                (codeBits, next, previousLength) = (indexBits + 1, end + 1, 0);
                continue;
            }

            // Each code but the first defines the next string: the one before, and one pixel more.
            if (previousLength > 0 && next < lengths.Length)
            {
                lengths[next++] = previousLength + 1;
                codeBits += next >= 1 << codeBits && codeBits < MaxCodeBits ? 1 : 0;
            }

            if (code == end || code >= next)
            {
                return pixels;
            }

            previousLength = lengths[code];
            pixels += previousLength;
        }
    }
}
