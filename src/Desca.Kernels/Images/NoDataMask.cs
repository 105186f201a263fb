using System.Drawing;

namespace Desca;

/// <summary>The pixels of an image that hold no data, or that must be treated as if they held none.</summary>
internal sealed class NoDataMask
{
    /// <summary>Left out when every pixel holds data, as in most images.</summary>
    private readonly bool[]? _isMissing;

    public NoDataMask(int width, int height, bool[]? isMissing)
    {
        (Width, Height, Count) = (width, height, isMissing.AsSpan().Count(true));
        _isMissing = Count > 0 ? isMissing : null;
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The number of pixels without data.</summary>
    public int Count { get; }

    /// <summary>Whether the pixel with this index, counted row by row, holds no data.</summary>
    public bool this[int pixel] => _isMissing is not null && _isMissing[pixel];

    /// <summary>The smallest rectangle that holds all the data.</summary>
    public Rectangle DataBounds()
    {
        Rectangle? bounds = _isMissing is null ? new(0, 0, Width, Height) : null;
        for (int y = 0; y < Height && _isMissing is not null; y++)
        {
            Span<bool> row = _isMissing.AsSpan(y * Width, Width);
            if (row.IndexOf(false) is >= 0 and int first)
            {
                var run = Rectangle.FromLTRB(first, y, row.LastIndexOf(false) + 1, y + 1);
                bounds = Rectangle.Union(bounds ?? run, run);
            }
        }

        return bounds ?? Rectangle.Empty;
    }

    /// <summary>The pixels that are NaN or infinite.</summary>
    public static NoDataMask Of(GrayImage image)
    {
        ReadOnlySpan<float> pixels = image.Pixels;
        bool[]? isMissing = null;
        for (int pixel = 0; pixel < pixels.Length; pixel++)
        {
            if (!float.IsFinite(pixels[pixel]))
            {
                (isMissing ??= new bool[pixels.Length])[pixel] = true;
            }
        }

        return new(image.Width, image.Height, isMissing);
    }
}
