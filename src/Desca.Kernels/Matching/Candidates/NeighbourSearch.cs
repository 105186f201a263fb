using System.Drawing;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// Finds the pixels of an image whose descriptors are nearest to given ones, by comparing with every pixel in reach.
/// The image is described one block at a time, and each block serves all the queries, so it is described only once.
/// </summary>
/// <param name="extractor">The descriptor.</param>
/// <param name="image">The image to search. Only its <see cref="IsMatchable"/> pixels are found.</param>
/// <param name="radius">How far from a query's own coordinates to look, along each axis; everywhere if null.</param>
/// <param name="count">How many pixels to find for a query.</param>
/// <param name="spacing">The pixels that a query finds lie further apart than this.</param>
internal sealed class NeighbourSearch(DescaExtractor extractor, GrayImage image, int? radius, int count, int spacing)
{
    /// <summary>Small enough to stay in the last-level cache, and large enough that the margins of a block cost little.</summary>
    private const int BlockBytes = 16 << 20;

    /// <summary>A thread takes so many groups at once, whose descriptors share its own cache with one row of a block.</summary>
    private const int GroupsPerTask = 16;

    private const int GroupSize = DescriptorDistances.GroupSize;

    private readonly int _length = extractor.Length;

    /// <summary>The side of a block in pixels. Tests make it small.</summary>
    public int BlockSide { get; init; } = Math.Clamp((int)Math.Sqrt(BlockBytes / sizeof(float) / extractor.Length), 1, 256);

    /// <summary>A pixel matches nothing if it holds no data, or if its descriptor is constant, as in a flat area.</summary>
    public static bool IsMatchable(float pixel, ReadOnlySpan<float> descriptor) =>
        float.IsFinite(pixel) && descriptor.ContainsAnyExcept(descriptor[0]);

    /// <summary>For each query, what it has found, nearest first.</summary>
    public Neighbour[][] Find(DescribedPoint[] points, Job job)
    {
        Query[] queries = [.. points.Select(point => new Query(point, WindowOf(point.Pixel), new(count, spacing, image.Width)))];
        Group[] groups = GroupsOf(queries.Where(query => !query.Window.IsEmpty));
        using var descriptors = new PooledBuffer(BlockSide * BlockSide * _length + SimdMath.MaxLanes);
        foreach (Rectangle block in BlocksOver(groups))
        {
            Group[][] tasks = [.. groups.Where(group => group.Window.IntersectsWith(block)).Chunk(GroupsPerTask)];
            if (tasks.Length > 0)
            {
                extractor.DescribeGrid(image, new Tile(block.X, block.Y, block.Width, block.Height, 1), descriptors.Values, job);
                descriptors.Values.AsSpan(block.Width * block.Height * _length, SimdMath.MaxLanes).Clear();
                bool[] isMatchable = MatchablePixels(block, descriptors.Values);
                job.For(tasks.Length, task => Search(tasks[task], block, descriptors.Values, isMatchable));
            }
        }

        return [.. queries.Select(query => query.Found)];
    }

    private Rectangle WindowOf(Point pixel)
    {
        var whole = new Rectangle(0, 0, image.Width, image.Height);
        Rectangle window = radius is int reach
            ? Rectangle.Intersect(whole, Rectangle.Inflate(new Rectangle(pixel, new Size(1, 1)), reach, reach))
            : whole;
        return window.Width > 0 && window.Height > 0 ? window : Rectangle.Empty;
    }

    /// <summary>A group is compared with all that any of its windows covers, so its queries should lie close together.</summary>
    private Group[] GroupsOf(IEnumerable<Query> queries)
    {
        // In cells of this size, the windows of a group together cover under three times the area of one.
        int cell = radius is int reach ? Math.Max(reach + reach / 3, 1) : int.MaxValue;
        return
        [
            .. queries
                .GroupBy(query => (Row: query.Point.Pixel.Y / cell, Column: query.Point.Pixel.X / cell))
                .OrderBy(neighbours => neighbours.Key)
                .SelectMany(neighbours => neighbours.Chunk(GroupSize))
                .Select(members => new Group(members, _length)),
        ];
    }

    private IEnumerable<Rectangle> BlocksOver(Group[] groups)
    {
        Rectangle area = groups.Length == 0 ? Rectangle.Empty : groups.Select(group => group.Window).Aggregate(Rectangle.Union);
        for (int y = area.Top; y < area.Bottom; y += BlockSide)
        {
            for (int x = area.Left; x < area.Right; x += BlockSide)
            {
                yield return Rectangle.Intersect(area, new Rectangle(x, y, BlockSide, BlockSide));
            }
        }
    }

    private bool[] MatchablePixels(Rectangle block, float[] descriptors)
    {
        bool[] isMatchable = new bool[block.Width * block.Height];
        for (int i = 0; i < isMatchable.Length; i++)
        {
            float pixel = image[block.X + i % block.Width, block.Y + i / block.Width];
            isMatchable[i] = IsMatchable(pixel, descriptors.AsSpan(i * _length, _length));
        }

        return isMatchable;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(Group[] groups, Rectangle block, float[] descriptors, bool[] isMatchable)
    {
        Span<float> distances = stackalloc float[block.Width * GroupSize];
        for (int y = block.Top; y < block.Bottom; y++)
        {
            foreach (Group group in groups)
            {
                (int left, int right) = (Math.Max(group.Window.Left, block.Left), Math.Min(group.Window.Right, block.Right));
                if (y >= group.Window.Top && y < group.Window.Bottom)
                {
                    Span<float> run = distances[..((right - left) * GroupSize)];
                    ReadOnlySpan<float> fromLeft = descriptors.AsSpan(StartOf(new Point(left, y), block));
                    DescriptorDistances.Compute(group.Descriptors, fromLeft, _length, run);
                    Offer(group, left, y, run, isMatchable.AsSpan((y - block.Top) * block.Width + left - block.Left));
                }
            }
        }

        foreach (Query query in groups.SelectMany(group => group.Queries).Where(query => query.Window.IntersectsWith(block)))
        {
            KeepWinners(query, block, descriptors);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(Group group, int left, int y, ReadOnlySpan<float> distances, ReadOnlySpan<bool> isMatchable)
    {
        int rowStart = y * image.Width;
        for (int member = 0; member < group.Queries.Length; member++)
        {
            (_, Rectangle window, Shortlist shortlist) = group.Queries[member];
            int right = y >= window.Top && y < window.Bottom ? Math.Min(window.Right, left + distances.Length / GroupSize) : 0;
            for (int x = Math.Max(window.Left, left); x < right; x++)
            {
                if (isMatchable[x - left])
                {
                    shortlist.Offer(distances[(x - left) * GroupSize + member], rowStart + x);
                }
            }
        }
    }

    /// <summary>Copies the descriptors of the winners so far, before the next block replaces them.</summary>
    private void KeepWinners(Query query, Rectangle block, float[] descriptors)
    {
        float[] DescriptorOf(Point pixel) => block.Contains(pixel)
            ? descriptors.AsSpan(StartOf(pixel, block), _length).ToArray()
            : Array.Find(query.Found, earlier => earlier.Point.Pixel == pixel).Point.Descriptor ?? Describe(pixel);

        query.Found =
            [.. query.Shortlist.Winners().Select(won => new Neighbour(new(won.Pixel, DescriptorOf(won.Pixel)), won.Distance))];
    }

    /// <summary>Rarely, a pixel of an earlier block wins only now, because the one that ruled it out has lost.</summary>
    private float[] Describe(Point pixel)
    {
        float[] descriptor = new float[_length];
        extractor.ComputePoints(image, [pixel], descriptor);
        return descriptor;
    }

    private int StartOf(Point pixel, Rectangle block) => ((pixel.Y - block.Y) * block.Width + pixel.X - block.X) * _length;

    private sealed record Query(DescribedPoint Point, Rectangle Window, Shortlist Shortlist)
    {
        public Neighbour[] Found { get; set; } = [];
    }

    private sealed class Group
    {
        public Group(Query[] queries, int length)
        {
            (Queries, Window) = (queries, queries.Select(query => query.Window).Aggregate(Rectangle.Union));
            Descriptors = new float[GroupSize * length + SimdMath.MaxLanes];
            for (int member = 0; member < queries.Length; member++)
            {
                queries[member].Point.Descriptor.CopyTo(Descriptors, member * length);
            }
        }

        public Query[] Queries { get; }

        public Rectangle Window { get; }

        public float[] Descriptors { get; }
    }
}
