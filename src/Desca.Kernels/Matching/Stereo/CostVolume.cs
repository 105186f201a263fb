using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>One byte for each pixel and disparity: the lower, the better the match.</summary>
internal sealed class CostVolume(int width, int height, int labels)
{
    /// <summary>The cost of two unrelated pixels.</summary>
    private const float Unrelated = 160;

    /// <summary>One wrong match is as wrong as another, so costs stop here.</summary>
    private const float Worst = 170;

    /// <summary>The cost of a match outside the other image: it neither draws nor repels.</summary>
    private const byte Unseen = 110;

    private readonly byte[] _costs = new byte[width * height * labels];

    public int Width => width;

    public int Height => height;

    public int Labels => labels;

    /// <summary>The costs of the pixel with an index, one a disparity.</summary>
    public Span<byte> this[int pixel] => _costs.AsSpan(pixel * labels, labels);

    public static CostVolume Compute(DescriptorField left, DescriptorField right, int labels, Job job)
    {
        var volume = new CostVolume(left.Width, left.Height, labels);
        job.For(left.Height, y => volume.FillRow(left, right, y));
        return volume;
    }

    /// <summary>The same costs for the right view, whose pixel x at disparity d is the left view's x + d.</summary>
    public CostVolume RightView(Job job)
    {
        var right = new CostVolume(width, height, labels);
        job.For(height, y =>
        {
            for (int x = 0; x < width; x++)
            {
                Span<byte> costs = right[y * width + x];
                for (int d = 0; d < costs.Length; d++)
                {
                    costs[d] = x + d < width ? _costs[(y * width + x + d) * labels + d] : Unseen;
                }
            }
        });
        return right;
    }

    /// <summary>The cheapest disparity of each pixel; among equals, the smallest.</summary>
    public int[] WinnerTakesAll(Job job)
    {
        int[] winners = new int[width * height];
        job.For(height, y =>
        {
            for (int pixel = y * width; pixel < (y + 1) * width; pixel++)
            {
                winners[pixel] = this[pixel].IndexOf(TensorPrimitives.Min<byte>(this[pixel]));
            }
        });
        return winners;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRow(DescriptorField left, DescriptorField right, int y)
    {
        for (int x = 0; x < width; x++)
        {
            Span<byte> costs = this[y * width + x];
            ReadOnlySpan<float> descriptor = left[x, y];
            costs.Fill(Unseen);
            for (int d = 0; d < costs.Length && d <= x; d++)
            {
                float distance = MathF.Sqrt(DescriptorField.SquaredDistance(descriptor, right[x - d, y]));
                costs[d] = (byte)float.ConvertToIntegerNative<int>(float.MinNative(Unrelated * distance + 0.5f, Worst));
            }
        }
    }
}
