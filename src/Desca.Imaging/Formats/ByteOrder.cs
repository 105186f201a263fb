namespace Desca;

/// <summary>Converts between a file's byte order and the machine's.</summary>
internal static class ByteOrder
{
    /// <summary>Works in place, and is its own inverse.</summary>
    public static void Convert(Span<byte> samples, int bytesPerSample, bool isLittleEndian)
    {
        if (bytesPerSample == 1 || isLittleEndian == BitConverter.IsLittleEndian)
        {
            return;
        }

        for (int i = 0; i < samples.Length; i += bytesPerSample)
        {
            samples.Slice(i, bytesPerSample).Reverse();
        }
    }
}
