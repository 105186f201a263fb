using System.Drawing;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>One scale of a flow problem, in one direction.</summary>
/// <param name="From">The descriptors of the pixels that move.</param>
/// <param name="To">The descriptors that they are matched with.</param>
/// <param name="Reach">The largest displacement along each axis, in this level's pixels.</param>
internal sealed record FlowLevel(DescriptorField From, DescriptorField To, int Reach)
{
    /// <summary>The cost of a match outside the other image: worse than a good match, and better than a wrong one.</summary>
    private const float Unseen = 0.8f;

    public int Width => From.Width;

    public int Height => From.Height;

    public FlowLevel Reversed => new(To, From, Reach);

    /// <summary>The distance between a pixel's descriptor and that of its match: about 1 for unrelated pixels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Cost(int x, int y, int dx, int dy) =>
        To.Contains(x + dx, y + dy) ? MathF.Sqrt(DescriptorField.SquaredDistance(From[x, y], To[x + dx, y + dy])) : Unseen;

    public float[] CostsOf(Point[] flow, Job job)
    {
        float[] costs = new float[flow.Length];
        job.For(Height, y =>
        {
            for (int x = 0, pixel = y * Width; x < Width; x++, pixel++)
            {
                costs[pixel] = Cost(x, y, flow[pixel].X, flow[pixel].Y);
            }
        });
        return costs;
    }

    /// <summary>The flow of the next coarser level, doubled, for each pixel of this one. Without one it is zero.</summary>
    public Point[] Inherit(Point[]? coarser)
    {
        var flow = new Point[Width * Height];
        for (int i = 0; coarser is not null && i < flow.Length; i++)
        {
            Point parent = coarser[i / Width / 2 * ((Width + 1) / 2) + i % Width / 2];
            flow[i] = new Point(2 * parent.X, 2 * parent.Y);
        }

        return flow;
    }
}
