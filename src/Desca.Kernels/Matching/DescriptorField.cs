using System.Drawing;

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
    public static DescriptorField Compute(
        DescaExtractor extractor, PrincipalComponents components, GrayImage image, int stride, Job job)
    {
        Size size = DescaExtractor.GetGridSize(image.Width, image.Height, stride);
        var field = new DescriptorField(size.Width, size.Height, components.Length);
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
                    components.Apply(
                        buffer.Values.AsSpan(row * rowLength, rowLength),
                        field.Values.AsSpan(((top + row) * size.Width + left) * field.Length));
                }
            });
        return field;
    }
}
