using System.Drawing;

namespace Desca;

/// <summary>The point sets around a pixel, and the seeded draws from them. x runs right and y runs down.</summary>
internal static class LogPolar
{
    /// <summary>Puts a point that lies exactly on a boundary on the same side of it on every machine.</summary>
    public const double Slack = 1e-9;

    /// <summary>The distinct pixels at radius R^(r/rings) and angle 2πa/angles, ring by ring.</summary>
    public static Point[] Points(DescriptorOptions options)
    {
        var points = new List<Point>();
        for (int ring = 1; ring <= options.Rings; ring++)
        {
            double radius = Math.Pow(options.SupportRadius, (double)ring / options.Rings);
            for (int step = 0; step < options.Angles; step++)
            {
                double angle = Math.Tau * step / options.Angles;
                var point = new Point(Round(radius * Math.Cos(angle)), Round(radius * Math.Sin(angle)));
                if (!points.Contains(point))
                {
                    points.Add(point);
                }
            }
        }

        return points.ToArray();
    }

    /// <summary>All j with |j|² ≤ <paramref name="squaredRadius"/>, row by row.</summary>
    public static Point[] Disc(int squaredRadius, bool withCentre = false)
    {
        int radius = (int)Math.Sqrt(squaredRadius);
        var points = new List<Point>();
        for (int y = -radius; y <= radius; y++)
        {
            for (int x = -radius; x <= radius; x++)
            {
                if (x * x + y * y <= squaredRadius && (withCentre || x != 0 || y != 0))
                {
                    points.Add(new Point(x, y));
                }
            }
        }

        return points.ToArray();
    }

    public static Point[] DrawPoints(DescriptorOptions options, int sampleCount, int seed)
    {
        Point[] points = Points(options);
        int[] drawn = Draw(points.Length, sampleCount, seed, nameof(DescaOptions.SampleCount));
        var samples = new Point[sampleCount];
        for (int k = 0; k < sampleCount; k++)
        {
            samples[k] = points[drawn[k]];
        }

        return samples;
    }

    /// <summary>Distinct pairs of log-polar points, as source, target, source, target…</summary>
    public static Point[] DrawPairs(DescriptorOptions options, int pairCount, int seed)
    {
        Point[] points = Points(options);
        Point[][] pairs = [.. points.SelectMany((source, i) => points.Skip(i + 1).Select(target => new[] { source, target }))];
        return [.. Draw(pairs.Length, pairCount, seed, nameof(DascOptions.PairCount)).SelectMany(index => pairs[index])];
    }

    /// <summary>The angle of <paramref name="point"/> as a fraction of a turn, in [0, 1).</summary>
    public static double Turns(Point point)
    {
        double turns = Math.Atan2(point.Y, point.X) / Math.Tau;
        return turns < 0 ? turns + 1 : turns;
    }

    public static double Distance(Point point) => Math.Sqrt(point.X * point.X + point.Y * point.Y);

    /// <summary>The largest |x| or |y| among <paramref name="points"/>.</summary>
    public static int Reach(Point[] points)
    {
        int reach = 0;
        foreach (Point point in points)
        {
            reach = Math.Max(reach, Math.Max(Math.Abs(point.X), Math.Abs(point.Y)));
        }

        return reach;
    }

    /// <summary>The first steps of a Fisher–Yates shuffle, sorted.</summary>
    private static int[] Draw(int available, int count, int seed, string option)
    {
        if (count > available)
        {
            throw OptionCheck.Invalid(
                $"{option} is {count}, but there are only {available} to draw from. Lower it, or raise Rings or Angles.");
        }

        var random = new SplitMix64(seed);
        int[] indices = Enumerable.Range(0, available).ToArray();
        for (int i = 0; i < count; i++)
        {
            int other = i + random.Next(available - i);
            (indices[i], indices[other]) = (indices[other], indices[i]);
        }

        Array.Resize(ref indices, count);
        Array.Sort(indices);
        return indices;
    }

    private static int Round(double value) => Math.Sign(value) * (int)(Math.Abs(value) + 0.5 + Slack);
}
