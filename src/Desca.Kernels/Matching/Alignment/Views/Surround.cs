using System.Numerics;

namespace Desca;

/// <summary>
/// Finds the blank area around a picture: a frame, the outside of a round field of view, or the corners that a warp left.
/// Its outline says nothing of what the picture shows, yet would match any like it.
/// </summary>
/// <remarks>
/// Frames are convex, so only what lies outside the convex hull of the picture counts. A dark sky or a bay that touches
/// the frame keeps its outline.
/// </remarks>
internal static class Surround
{
    private const double LeastShare = 0.01;

    /// <summary>How even a blank area is, as a share of the image's range.</summary>
    private const float Evenness = 0.012f;

    /// <summary>The share of a blank area that must be so even. JPEG's ripples disturb the rest.</summary>
    private const double LeastEvenShare = 0.8;

    /// <summary>How high those ripples are, as a share of the image's range.</summary>
    private const float Ripple = 0.07f;

    /// <summary>The width of the soft rim that resampling and optics leave: in pixels, and as a share of the side.</summary>
    private const double RimPixels = 1.5, RimShare = 0.004;

    /// <summary>The image's no-data with its surround added, or <see langword="null"/> if it has no surround.</summary>
    public static NoDataMask? Of(CleanImage image)
    {
        GrayImage values = image.Values;
        (float low, float high) = UsualRange.Of(values.Pixels);
        if (BlankValue(image, low, Evenness * (high - low)) is not float blank)
        {
            return null;
        }

        (double[] left, double[] right) = PictureRows(image, blank, Ripple * (high - low));
        (long outside, long even) = (0, 0);
        for (int y = 0; y < values.Height; y++)
        {
            ReadOnlySpan<float> row = values.Row(y);
            for (int x = 0; x < row.Length; x++)
            {
                if ((x < left[y] || x > right[y]) && !image.NoData[y * row.Length + x])
                {
                    outside++;
                    even += Math.Abs(row[x] - blank) <= Evenness * (high - low) ? 1 : 0;
                }
            }
        }

        return outside >= LeastShare * values.Pixels.Length && even >= LeastEvenShare * outside
            ? Outside(image.NoData, left, right)
            : null;
    }

    /// <summary>The value of a corner that is like another, or else black.</summary>
    private static float? BlankValue(CleanImage image, float black, float tolerance)
    {
        (int width, int count) = (image.Values.Width, image.Values.Pixels.Length);
        int[] places = [0, width - 1, count - width, count - 1];
        float[] corners = [.. places.Where(i => !image.NoData[i]).Select(i => image.Values.Pixels[i])];
        double Votes(float value) =>
            corners.Count(other => Math.Abs(other - value) <= tolerance) + (value <= black + tolerance ? 1.5 : 0);
        return corners.Where(value => Votes(value) >= 2).Select(value => (float?)value).MaxBy(value => Votes(value!.Value));
    }

    /// <summary>Where each row enters and leaves the convex hull of the pixels that are not blank.</summary>
    private static (double[] Left, double[] Right) PictureRows(CleanImage image, float blank, float tolerance)
    {
        (int width, int height) = (image.Values.Width, image.Values.Height);
        List<Vector2> firsts = [], lasts = [];
        for (int y = 0; y < height; y++)
        {
            bool IsBlank(int x) => image.NoData[y * width + x] || Math.Abs(image.Values.Row(y)[x] - blank) <= tolerance;
            (int first, int last) = (0, width - 1);
            while (first <= last && IsBlank(first))
            {
                first++;
            }

            while (first <= last && IsBlank(last))
            {
                last--;
            }

            if (first <= last)
            {
                firsts.Add(new(first, y));
                lasts.Add(new(-last, y));
            }
        }

        return (LeftOfHull(firsts, height), Array.ConvertAll(LeftOfHull(lasts, height), x => -x));
    }

    /// <summary>Andrew's monotone chain: the least x of the hull in each row, or infinity where it has none.</summary>
    private static double[] LeftOfHull(List<Vector2> points, int height)
    {
        var chain = new List<Vector2>();
        foreach (Vector2 point in points)
        {
            while (chain.Count >= 2 && Vector2.Cross(chain[^1] - chain[^2], point - chain[^2]) >= 0)
            {
                chain.RemoveAt(chain.Count - 1);
            }

            chain.Add(point);
        }

        double[] left = new double[height];
        Array.Fill(left, double.PositiveInfinity);
        foreach ((Vector2 from, Vector2 to) in chain.Zip(chain.Skip(1)))
        {
            for (int y = (int)from.Y; y <= to.Y; y++)
            {
                left[y] = double.Lerp(from.X, to.X, (y - from.Y) / (to.Y - from.Y));
            }
        }

        return left;
    }

    private static NoDataMask Outside(NoDataMask noData, double[] left, double[] right)
    {
        (int width, int height) = (noData.Width, noData.Height);
        int rim = (int)Math.Round(RimPixels + RimShare * Math.Sqrt((double)width * height));
        bool[] isMissing = new bool[width * height];
        for (int y = 0; y < height; y++)
        {
            // The hull is convex, so the narrowest of the nearby rows is one of the two farthest.
            (int above, int below) = (Math.Max(y - rim, 0), Math.Min(y + rim, height - 1));
            (double first, double last) = (Math.Max(left[above], left[below]), Math.Min(right[above], right[below]));
            (first, last) = (first > 0 ? first + rim : 0, last < width - 1 ? last - rim : last);
            for (int x = 0; x < width; x++)
            {
                isMissing[y * width + x] = x < first || x > last || noData[y * width + x];
            }
        }

        return new(width, height, isMissing);
    }
}
