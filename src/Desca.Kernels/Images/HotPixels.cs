namespace Desca;

/// <summary>
/// Removes lone pixels that lie far outside an image's range. A descriptor confines their harm, but shrinking the image
/// would spread each over its neighbours until nothing else shows.
/// </summary>
internal static class HotPixels
{
    /// <summary>Replaces each with the median of its neighbours. Bright spots of three pixels or more are left alone.</summary>
    public static void Remove(float[] pixels, int width)
    {
        (float low, float high) = UsualRange.Of(pixels);
        (float least, float most) = (2 * low - high, 2 * high - low);

        Span<float> around = stackalloc float[9];
        for (int pixel = 0; pixel < pixels.Length && high > low; pixel++)
        {
            if (pixels[pixel] < least || pixels[pixel] > most)
            {
                (int y, int x) = Math.DivRem(pixel, width);
                for (int i = 0; i < 9; i++)
                {
                    around[i] =
                        pixels[Grid.Mirror(y + i / 3 - 1, pixels.Length / width) * width + Grid.Mirror(x + i % 3 - 1, width)];
                }

                around.Sort();
                pixels[pixel] = around[2] >= least && around[6] <= most ? around[4] : pixels[pixel];
            }
        }
    }
}
