using System.Drawing;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>The features of a descriptor that the user chose: its leading principal components, in bytes.</summary>
internal static class DescriptorFeatures
{
    /// <summary>More components match no better.</summary>
    public const int Length = 32;

    /// <summary>Brings unrelated pixels, which lie a distance of 1 apart, to about the worst cost.</summary>
    private const float Gain = 40;

    private static readonly Size Block = new(128, 64);

    /// <summary>Describes every <paramref name="stride"/>-th pixel of two images, with components that suit both.</summary>
    public static PixelFeatures[] Of(DescaExtractor extractor, GrayImage[] images, int stride, Job job)
    {
        PrincipalComponents components = PrincipalComponents.Fit(extractor, images, Length);
        return [.. images.Select((image, i) => Of(extractor, components, image, stride, job.Part(i / 2.0, (i + 1) / 2.0)))];
    }

    /// <summary>Describes and projects block by block, so that the full descriptors are never all in memory.</summary>
    private static PixelFeatures Of(
        DescaExtractor extractor, PrincipalComponents components, GrayImage image, int stride, Job job)
    {
        Size size = DescaExtractor.GetGridSize(image.Width, image.Height, stride);
        var features = new PixelFeatures(size.Width, size.Height, Length);
        var grid = new Tile(0, 0, size.Width, size.Height, stride);
        int across = SimdMath.CeilingDivide(size.Width, Block.Width), blockLength = Block.Width * Block.Height * extractor.Length;
        job.For(
            across * SimdMath.CeilingDivide(size.Height, Block.Height),
            () => new PooledBuffer(blockLength + Block.Width * Length),
            (buffer, index) =>
            {
                int left = index % across * Block.Width, top = index / across * Block.Height;
                Tile block = grid.Part(left, top, Block);
                int rowLength = block.Columns * extractor.Length;
                extractor.DescribeGrid(image, block, buffer.Values, new Job(1));
                Span<float> projected = buffer.Values.AsSpan(blockLength, block.Columns * Length);
                for (int row = 0; row < block.Rows; row++)
                {
                    components.Apply(buffer.Values.AsSpan(row * rowLength, rowLength), projected);
                    Round(projected, features.Row(top + row)[(left * Length)..]);
                }
            });
        return features;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Round(ReadOnlySpan<float> values, Span<byte> bytes)
    {
        float gain = Gain;
        for (int i = 0; i < values.Length; i++)
        {
            float level = float.ClampNative(values[i] * gain + (PixelFeatures.Zero + 0.5f), 0, byte.MaxValue);
            bytes[i] = (byte)float.ConvertToIntegerNative<int>(level);
        }
    }
}
