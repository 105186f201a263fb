using System.Globalization;

namespace Desca;

/// <summary>Refuses a header's size before anything is allocated for it.</summary>
internal static class SizeLimit
{
    public const int MaxPixels = 500_000_000;

    /// <summary>The longest side, which bounds the row buffers.</summary>
    public const int MaxSide = 1_000_000;

    /// <summary>The most that the decoded samples may take, which only deep images with many bands reach first.</summary>
    public const long MaxBytes = 8_000_000_000;

    public static void Check(long width, long height, int bytesPerPixel = 1)
    {
        string size = string.Create(CultureInfo.InvariantCulture, $"its header gives {width}×{height} pixels");
        if (width <= 0 || height <= 0)
        {
            throw new InvalidDataException($"{size}, so it is damaged");
        }

        string? limit = width > MaxSide || height > MaxSide ? $"{MaxSide} pixels a side"
            : width * height > MaxPixels ? $"{MaxPixels / 1_000_000} megapixels"
            : width * height * bytesPerPixel > MaxBytes ? $"{MaxBytes / 1_000_000_000} GB of samples"
            : null;
        if (limit is not null)
        {
            throw new InvalidDataException($"{size}, which is over the limit of {limit}; cut it into tiles");
        }
    }
}
