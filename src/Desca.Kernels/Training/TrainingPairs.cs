using System.Drawing;
using System.Numerics;

namespace Desca;

/// <summary>
/// Draws matches from a known geometry, each followed by hard negatives: pixels near the match that are not it.
/// </summary>
/// <remarks>No pixel of the first image is drawn twice, and a match is rounded to the nearest pixel of the second.</remarks>
public static class TrainingPairs
{
    /// <summary>Pairs of a left and a right image. Negatives lie on the match's row, where a stereo matcher would look.</summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public static IReadOnlyList<TrainingPair> FromDisparity(DisparityMap disparity, TrainingPairOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(disparity);
        var size = new Size(disparity.Width, disparity.Height);
        return Draw(size, size, a => new Vector2(a.X - disparity[a.X, a.Y], a.Y), options ?? new(), isAlongRows: true);
    }

    /// <summary>Pairs of two images that both have the size of <paramref name="flow"/>.</summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    public static IReadOnlyList<TrainingPair> FromFlow(FlowField flow, TrainingPairOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(flow);
        var size = new Size(flow.Width, flow.Height);
        return Draw(size, size, a => new Vector2(a.X, a.Y) + flow[a.X, a.Y], options ?? new(), isAlongRows: false);
    }

    /// <summary>
    /// Pairs of two images of any sizes, where <paramref name="aToB"/> takes a pixel of the first to the second.
    /// </summary>
    /// <exception cref="ArgumentException">An option or a size is out of range.</exception>
    public static IReadOnlyList<TrainingPair> FromHomography(
        Homography aToB, Size sizeA, Size sizeB, TrainingPairOptions? options = null)
    {
        CheckSize(sizeA, nameof(sizeA));
        CheckSize(sizeB, nameof(sizeB));
        return Draw(sizeA, sizeB, a => aToB.Apply(new Vector2(a.X, a.Y)), options ?? new(), isAlongRows: false);
    }

    private static void CheckSize(Size size, string name)
    {
        if (size.Width < 1 || size.Height < 1 || (long)size.Width * size.Height > Array.MaxLength)
        {
            throw new ArgumentOutOfRangeException(name, $"An image cannot be {size.Width}×{size.Height}.");
        }
    }

    private static List<TrainingPair> Draw(
        Size sizeA, Size sizeB, Func<Point, Vector2> match, TrainingPairOptions options, bool isAlongRows)
    {
        options.Validate();
        var insideA = Rectangle.Inflate(new Rectangle(Point.Empty, sizeA), -options.Margin, -options.Margin);
        var insideB = Rectangle.Inflate(new Rectangle(Point.Empty, sizeB), -options.Margin, -options.Margin);
        Size[] offsets = NegativeOffsets(options, isAlongRows);
        int[] pixels = [.. Enumerable.Range(0, Math.Max(insideA.Width, 0) * Math.Max(insideA.Height, 0))];
        var random = new SplitMix64(options.Seed);
        List<TrainingPair> pairs = [];
        for (int drawn = 0, matches = 0; drawn < pixels.Length && matches < options.CandidateCount; drawn++)
        {
            int pixel = DrawNext(pixels, drawn, ref random);
            var a = new Point(insideA.X + pixel % insideA.Width, insideA.Y + pixel / insideA.Width);
            if (Nearest(match(a), insideB) is not Point b)
            {
                continue;
            }

            int start = pairs.Count, end = start + 1 + options.NegativesPerMatch;
            pairs.Add(new(a, b, IsMatch: true));
            for (int tried = 0; tried < offsets.Length && pairs.Count < end; tried++)
            {
                Point negative = b + DrawNext(offsets, tried, ref random);
                if (insideB.Contains(negative))
                {
                    pairs.Add(new(a, negative, IsMatch: false));
                }
            }

            // A match without room for its negatives would upset the balance of the labels.
            if (pairs.Count == end)
            {
                matches++;
            }
            else
            {
                pairs.RemoveRange(start, pairs.Count - start);
            }
        }

        return pairs;
    }

    private static Size[] NegativeOffsets(TrainingPairOptions options, bool isAlongRows)
    {
        Size[] offsets =
        [
            .. LogPolar.Disc(options.MaxDistance * options.MaxDistance)
                .Where(offset => LogPolar.Distance(offset) >= options.MinDistance && (offset.Y == 0 || !isAlongRows))
                .Select(offset => new Size(offset)),
        ];
        return offsets.Length >= options.NegativesPerMatch ? offsets : throw OptionCheck.Invalid(
            $"NegativesPerMatch is {options.NegativesPerMatch}, but only {offsets.Length} are in range. Raise MaxDistance.");
    }

    /// <summary>The nearest pixel, or null if it is unknown or outside <paramref name="area"/>.</summary>
    private static Point? Nearest(Vector2 position, Rectangle area)
    {
        (double x, double y) = (Math.Floor(position.X + 0.5), Math.Floor(position.Y + 0.5));
        return x >= area.Left && x < area.Right && y >= area.Top && y < area.Bottom ? new Point((int)x, (int)y) : null;
    }

    /// <summary>
    /// One step of a Fisher–Yates shuffle: an item that none of the <paramref name="drawn"/> steps before has given.
    /// </summary>
    private static T DrawNext<T>(T[] items, int drawn, ref SplitMix64 random)
    {
        int other = drawn + random.Next(items.Length - drawn);
        (items[drawn], items[other]) = (items[other], items[drawn]);
        return items[drawn];
    }
}
