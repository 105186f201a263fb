namespace Desca;

/// <summary>The most bytes that one compressed byte can stand for, by which a file is found too short.</summary>
internal static class Expansion
{
    /// <summary>A run of 128 bytes takes two.</summary>
    public const int PackBits = 64;

    /// <summary>A match of 258 bytes takes at least two bits.</summary>
    public const int Deflate = 1032;

    /// <summary>A string of at most 4096 bytes takes 12 bits.</summary>
    public const int Lzw = 2731;

    /// <summary>A block of 128 KiB of one value takes four bytes.</summary>
    public const int Zstandard = 32_768;

    /// <summary>A unit of 32×16 RGB pixels in 10 blocks takes at least a bit a block.</summary>
    public const int Jpeg = 1229;
}
