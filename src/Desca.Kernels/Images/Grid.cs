namespace Desca;

/// <summary>Argument checks shared by everything that holds one value a pixel.</summary>
internal static class Grid
{
    public static void CheckSize(int width, int height, int count, string paramName)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        if ((long)width * height != count)
        {
            throw new ArgumentException(
                $"{width}×{height} pixels need {(long)width * height} values, one a pixel, but there are {count}.", paramName);
        }
    }

    public static void CheckSameSize(GrayImage a, GrayImage b)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        if (a.Width != b.Width || a.Height != b.Height)
        {
            throw new ArgumentException(
                $"The images must have one size, but they are {a.Width}×{a.Height} and {b.Width}×{b.Height}. "
                + "Crop, resize or align them first.");
        }
    }

    public static int IndexOf(int x, int y, int width, int height)
    {
        if ((uint)x >= (uint)width || (uint)y >= (uint)height)
        {
            ThrowOutside(x, y, width, height);
        }

        return y * width + x;
    }

    private static void ThrowOutside(int x, int y, int width, int height) =>
        throw new ArgumentOutOfRangeException(
            (uint)x >= (uint)width ? nameof(x) : nameof(y), $"({x}, {y}) is outside the {width}×{height} image.");

    /// <summary>Where <paramref name="index"/> falls in an axis that is mirrored without end: <c>dcb|abcd|cba</c>.</summary>
    public static int Mirror(int index, int length)
    {
        if ((uint)index < (uint)length)
        {
            return index;
        }

        if (length == 1)
        {
            return 0;
        }

        int period = 2 * (length - 1);
        int phase = Math.Abs(index) % period;
        return phase < length ? phase : period - phase;
    }
}
