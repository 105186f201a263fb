using System.Drawing;

namespace Desca;

/// <summary>
/// One complex number a pixel, whose angle is twice the direction of the gradient and whose size says how clear that
/// direction is: the traceless part of the structure tensor over its trace. It is the same for a·f + b as for f.
/// </summary>
/// <remarks>
/// The field is steerable. Turning the image by θ, from x towards y, moves the field and multiplies it by e^(2iθ), and
/// mirroring conjugates it. Beyond its edges the image is mirrored, and a pixel without data counts as the mean of the rest.
/// </remarks>
internal sealed class OrientationField
{
    /// <summary>Wide beside the margins, yet narrow enough for all rolling rows to stay in the second-level cache.</summary>
    private const int StripWidth = 512;

    /// <summary>A lower block would spend much of its time on its margins.</summary>
    private const int LeastBlockHeight = 128;

    /// <summary>A higher block would be slow to cancel, and leave threads idle at the end.</summary>
    private const int MostBlockHeight = 1024;

    private OrientationField(int width, int height)
    {
        (Width, Height) = (width, height);
        Real = GC.AllocateUninitializedArray<float>(width * height);
        Imaginary = GC.AllocateUninitializedArray<float>(width * height);
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>Row by row; positive on upright edges and negative on level ones.</summary>
    public float[] Real { get; }

    /// <summary>Row by row; positive where the gradient runs along (1, 1) and negative along (1, −1).</summary>
    public float[] Imaginary { get; }

    public static OrientationField Of(GrayImage image, OrientationScale scale, Job job) =>
        Of(image, scale, job, SimdMath.BestLanes);

    /// <summary>The same, with so many floats in a vector.</summary>
    public static OrientationField Of(GrayImage image, OrientationScale scale, Job job, int lanes)
    {
        var field = new OrientationField(image.Width, image.Height);
        Action<GrayImage, OrientationScale, Rectangle, Scratch> fill = lanes switch
        {
            16 => field.Fill<Simd512>,
            8 => field.Fill<Simd256>,
            _ => field.Fill<Simd128>,
        };

        int across = SimdMath.CeilingDivide(image.Width, StripWidth);
        int down = Math.Max(
            SimdMath.CeilingDivide(image.Height, MostBlockHeight), Math.Min(job.Threads, image.Height / LeastBlockHeight));
        job.For(across * down, () => new Scratch(), (scratch, index) =>
        {
            (int row, int column) = Math.DivRem(index, across);
            var block = Rectangle.FromLTRB(
                Cut(image.Width, column, across),
                Cut(image.Height, row, down),
                Cut(image.Width, column + 1, across),
                Cut(image.Height, row + 1, down));
            fill(image, scale, block, scratch);
        });
        return field;
    }

    private static int Cut(int length, int part, int parts) => (int)((long)length * part / parts);

    private unsafe void Fill<TV>(GrayImage image, OrientationScale scale, Rectangle block, Scratch scratch)
        where TV : unmanaged, ISimd<TV>
    {
        scratch.Reset();
        var rows = new OrientationRows<TV>(image, scale);
        rows.Begin(block, scratch);
        int pitch = SimdMath.RoundUp(block.Width, SimdMath.MaxLanes);
        float* row = scratch.Take<float>(2 * pitch);
        for (int y = block.Top; y < block.Bottom; y++)
        {
            rows.ComputeRow(y, block.Width, row, pitch);
            new Span<float>(row, block.Width).CopyTo(Real.AsSpan(y * Width + block.Left));
            new Span<float>(row + pitch, block.Width).CopyTo(Imaginary.AsSpan(y * Width + block.Left));
        }
    }
}
