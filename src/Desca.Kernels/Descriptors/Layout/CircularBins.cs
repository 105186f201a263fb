using System.Drawing;

namespace Desca;

/// <summary>Sorts the points around a centre into sectors and rings.</summary>
internal static class CircularBins
{
    /// <summary>The bins of the circular spatial pyramid, ordered by level, then sector, then ring.</summary>
    public static Bin[] Pyramid(Point[] points, int radius, int levels, PyramidShape shape)
    {
        var bins = new List<Bin>();
        for (int level = 1; level <= levels; level++)
        {
            Size split = Split(level, shape);
            Size next = level < levels ? Split(level + 1, shape) : Size.Empty;
            int firstOfNext = bins.Count + split.Width * split.Height;
            int[] binOfPoint = new int[points.Length];
            for (int i = 0; i < points.Length; i++)
            {
                binOfPoint[i] = Sector(points[i], split.Width) * split.Height + Ring(points[i], split.Height, radius);
            }

            for (int bin = 0; bin < split.Width * split.Height; bin++)
            {
                var children = new List<int>();
                for (int child = 0; child < next.Width * next.Height; child++)
                {
                    int sector = child / next.Height * split.Width / next.Width;
                    int ring = child % next.Height * split.Height / next.Height;
                    if (sector * split.Height + ring == bin)
                    {
                        children.Add(firstOfNext + child);
                    }
                }

                bins.Add(new Bin(Name(bin, split), IndicesOf(bin, binOfPoint), children.ToArray()));
            }
        }

        return bins.ToArray();
    }

    /// <summary>LSS's bins, ρ(r−1) &lt; |j| ≤ ρ(r) and θ(a−1) &lt; ∠j ≤ θ(a), less those that hold no pixel.</summary>
    public static Bin[] LogPolarGrid(Point[] points, int radius, int rings, int sectors)
    {
        int[] binOfPoint = Array.ConvertAll(points, point =>
        {
            int sector = ((int)Math.Ceiling(sectors * LogPolar.Turns(point) - LogPolar.Slack) + sectors - 1) % sectors;
            int ring = Enumerable.Range(1, rings)
                .Count(r => LogPolar.Distance(point) > Math.Pow(radius, (double)r / rings) + LogPolar.Slack);
            return sector * rings + ring;
        });
        var split = new Size(sectors, rings);
        return [.. binOfPoint.Distinct().Order().Select(bin => new Bin(Name(bin, split), IndicesOf(bin, binOfPoint), []))];
    }

    /// <summary>The number of sectors (width) and rings (height) at a level.</summary>
    private static Size Split(int level, PyramidShape shape) =>
        level == 1 ? new Size(1, 1)
        : shape == PyramidShape.Sectors ? new Size(1 << level, 1)
        : new Size(2 << (level / 2), 1 << ((level - 1) / 2));

    private static int Sector(Point point, int sectors) => (int)(sectors * LogPolar.Turns(point) + LogPolar.Slack);

    private static int Ring(Point point, int rings, int radius)
    {
        double t = radius > 1 ? Math.Log(Math.Max(LogPolar.Distance(point) - 0.5, 1)) / Math.Log(radius) : 0;
        return Math.Clamp((int)Math.Ceiling(rings * t) - 1, 0, rings - 1);
    }

    private static string Name(int bin, Size split) =>
        split.Width * split.Height == 1 ? "all"
        : $"sector {bin / split.Height + 1}/{split.Width}"
            + (split.Height > 1 ? $" ring {bin % split.Height + 1}/{split.Height}" : "");

    private static int[] IndicesOf(int bin, int[] binOfPoint)
    {
        var indices = new List<int>();
        for (int i = 0; i < binOfPoint.Length; i++)
        {
            if (binOfPoint[i] == bin)
            {
                indices.Add(i);
            }
        }

        return indices.ToArray();
    }
}
