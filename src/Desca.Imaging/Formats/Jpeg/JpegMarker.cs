namespace Desca;

/// <summary>The bytes that follow 0xFF to begin a segment, from table B.1 of ITU-T T.81.</summary>
internal static class JpegMarker
{
    public const byte Prefix = 0xFF;
    public const byte Baseline = 0xC0, Extended = 0xC1, Progressive = 0xC2, HuffmanTables = 0xC4;
    public const byte StartOfImage = 0xD8, EndOfImage = 0xD9, StartOfScan = 0xDA, RestartInterval = 0xDD;
    public const byte Exif = 0xE1, Adobe = 0xEE;

    public static bool IsFrameHeader(int marker) => marker is >= 0xC0 and <= 0xCF and not (HuffmanTables or 0xC8 or 0xCC);

    public static bool IsRestart(int marker) => marker is >= 0xD0 and <= 0xD7;

    /// <summary>Whether a segment with a length follows, or the image ends. Other bytes after 0xFF are data.</summary>
    public static bool EndsData(int marker) => marker is >= 0xC0 and < Prefix and not StartOfImage && !IsRestart(marker);
}
