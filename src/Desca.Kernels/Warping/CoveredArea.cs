using System.Drawing;

namespace Desca;

/// <summary>The part of a grid that some images all cover, as an interval of each row and of each column.</summary>
/// <remarks>So a blank border of any shape is outside the area, and a hole, such as a masked cloud, is inside.</remarks>
internal sealed class CoveredArea
{
    private readonly Interval[] _rows, _columns;

    private CoveredArea(Interval[] rows, Interval[] columns) => (_rows, _columns) = (rows, columns);

    /// <summary>From the first to the last byte of <paramref name="mask"/> that is not 0, in each row and column.</summary>
    public static CoveredArea Of(ReadOnlySpan<byte> mask, int width, int height)
    {
        Interval[] rows = new Interval[height], columns = new Interval[width];
        for (int y = 0; y < height; y++)
        {
            ReadOnlySpan<byte> row = mask.Slice(y * width, width);
            rows[y] = new(Math.Max(row.IndexOfAnyExcept((byte)0), 0), row.LastIndexOfAnyExcept((byte)0) + 1);
            for (int x = rows[y].Start; x < rows[y].End; x++)
            {
                if (row[x] != 0)
                {
                    columns[x] = new(columns[x].End == 0 ? y : columns[x].Start, y + 1);
                }
            }
        }

        return new(rows, columns);
    }

    public CoveredArea Intersect(CoveredArea other) =>
        new([.. _rows.Zip(other._rows, Interval.Common)], [.. _columns.Zip(other._columns, Interval.Common)]);

    /// <summary>The rectangle with the most pixels inside the area, or an empty one.</summary>
    public Rectangle LargestRectangle()
    {
        // Each row is the base of a histogram of covered pixels, whose bars on the stack rise from left to right.
        int width = _columns.Length;
        int[] heights = new int[width + 1];
        var rising = new Stack<int>();
        Rectangle best = Rectangle.Empty;
        for (int y = 0; y < _rows.Length; y++)
        {
            rising.Clear();
            for (int x = 0; x <= width; x++)
            {
                heights[x] = x < width && _rows[y].Contains(x) && _columns[x].Contains(y) ? heights[x] + 1 : 0;
                while (rising.TryPeek(out int last) && heights[last] >= heights[x])
                {
                    int height = heights[rising.Pop()], left = rising.TryPeek(out int lower) ? lower + 1 : 0;
                    if ((x - left) * height > best.Width * best.Height)
                    {
                        best = new(left, y + 1 - height, x - left, height);
                    }
                }

                rising.Push(x);
            }
        }

        return best;
    }

    private readonly record struct Interval(int Start, int End)
    {
        public static Interval Common(Interval a, Interval b) => new(Math.Max(a.Start, b.Start), Math.Min(a.End, b.End));

        public bool Contains(int index) => index >= Start && index < End;
    }
}
