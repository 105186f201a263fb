using System.Drawing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Desca;

/// <summary>The projected descriptors of a grid of pixels: small enough to keep.</summary>
internal sealed class DescriptorField(int width, int height, int length)
{
    private static readonly Size Block = new(128, 64);

    public int Width => width;

    public int Height => height;

    public int Length => length;

    public float[] Values { get; } = GC.AllocateUninitializedArray<float>(checked(width * height * length));

    public Span<float> this[int x, int y] => Values.AsSpan((y * width + x) * length, length);

    /// <summary>Describes and projects block by block, so that the full descriptors are never all in memory.</summary>
    public static DescriptorField Compute(DescaExtractor extractor, PrincipalComponents projection, GrayImage image, int stride, Job job)
    {
        Size size = DescaExtractor.GetGridSize(image.Width, image.Height, stride);
        var field = new DescriptorField(size.Width, size.Height, projection.Length);
        var grid = new Tile(0, 0, size.Width, size.Height, stride);
        int across = SimdMath.CeilingDivide(size.Width, Block.Width);
        job.For(
            across * SimdMath.CeilingDivide(size.Height, Block.Height),
            () => new PooledBuffer(Block.Width * Block.Height * extractor.Length),
            (buffer, index) =>
            {
                int left = index % across * Block.Width, top = index / across * Block.Height;
                Tile block = grid.Part(left, top, Block);
                int rowLength = block.Columns * extractor.Length;
                extractor.DescribeGrid(image, block, buffer.Values, new Job(1));
                for (int row = 0; row < block.Rows; row++)
                {
                    projection.Apply(
                        buffer.Values.AsSpan(row * rowLength, rowLength),
                        field.Values.AsSpan(((top + row) * size.Width + left) * field.Length));
                }
            });
        return field;
    }

    /// <summary>The squared distance between two equally long runs of whole vector pairs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SquaredDistance(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        ref float first = ref MemoryMarshal.GetReference(a), second = ref MemoryMarshal.GetReference(b[..a.Length]);
        Vector<float> even = default, odd = default;
        for (nuint i = 0, lanes = (nuint)Vector<float>.Count; i < (nuint)a.Length; i += 2 * lanes)
        {
            Vector<float> low = Vector.LoadUnsafe(ref first, i) - Vector.LoadUnsafe(ref second, i);
            Vector<float> high = Vector.LoadUnsafe(ref first, i + lanes) - Vector.LoadUnsafe(ref second, i + lanes);
            even = Vector.MultiplyAddEstimate(low, low, even);
            odd = Vector.MultiplyAddEstimate(high, high, odd);
        }

        return Vector.Sum(even + odd);
    }

    public bool Contains(int x, int y) => (uint)x < (uint)width && (uint)y < (uint)height;
}
