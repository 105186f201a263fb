using Desca;

namespace Segmentation;

/// <summary>Three rough classes of a T1 scan: fluid and bone (0), grey matter (1), and white matter and fat (2).</summary>
public static class Tissues
{
    /// <summary>A mask as an 8-bit file would hold it: the class over 255, and no data in the air around the head.</summary>
    public static GrayImage MaskByBrightness(GrayImage image)
    {
        float[] mask = new float[image.Pixels.Length];
        Array.Fill(mask, float.NaN);
        for (int y = 0; y < image.Height; y++)
        {
            ReadOnlySpan<float> row = image.Pixels.Slice(y * image.Width, image.Width);
            int first = row.IndexOfAnyExceptInRange(0, 0.15f), last = row.LastIndexOfAnyExceptInRange(0, 0.15f);
            for (int x = Math.Max(first, 0); x <= last; x++)
            {
                mask[y * image.Width + x] = (row[x] < 0.25 ? 0 : row[x] < 0.45 ? 1 : 2) / 255f;
            }
        }

        return new GrayImage(image.Width, image.Height, mask);
    }

    /// <summary>The class of each pixel, or −1 for none.</summary>
    public static int[] ClassesOf(GrayImage mask) =>
        [.. mask.Pixels.ToArray().Select(level => float.IsNaN(level) ? -1 : (int)MathF.Round(255 * level))];

    /// <summary>The share of the pixels with a true class that got it.</summary>
    public static double Agreement(int[] truth, int[] labels) =>
        truth.Zip(labels).Where(pixel => pixel.First >= 0).Average(pixel => pixel.First == pixel.Second ? 1 : 0);
}
