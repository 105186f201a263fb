namespace Desca;

/// <summary>The filling of an area without data makes an edge around it, which must not be matched.</summary>
internal static class NoDataRims
{
    /// <summary>The pixels that are within <paramref name="reach"/> of one without data, along both axes.</summary>
    public static NoDataMask Grow(NoDataMask mask, int reach)
    {
        if (mask.Count == 0)
        {
            return mask;
        }

        (int width, int height) = (mask.Width, mask.Height);
        bool[] grown = new bool[width * height];
        for (int y = 0, pixel = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++, pixel++)
            {
                grown[pixel] |= mask[pixel];
                bool isOnRim = mask[pixel] && ((x > 0 && !mask[pixel - 1]) || (x < width - 1 && !mask[pixel + 1])
                    || (y > 0 && !mask[pixel - width]) || (y < height - 1 && !mask[pixel + width]));
                for (int row = Math.Max(y - reach, 0); isOnRim && row <= Math.Min(y + reach, height - 1); row++)
                {
                    grown.AsSpan(row * width, width)[Math.Max(x - reach, 0)..Math.Min(x + reach + 1, width)].Fill(true);
                }
            }
        }

        return new(width, height, grown);
    }
}
