using System.Drawing;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>The orientation field of a whole image, at a small size.</summary>
/// <param name="Size">The size of the thumbnail.</param>
/// <param name="Real">The real parts, row by row.</param>
/// <param name="Imaginary">The imaginary parts.</param>
/// <param name="ToImage">Takes a pixel of the thumbnail to the image.</param>
internal sealed record Thumbnail(Size Size, float[] Real, float[] Imaginary, Homography ToImage)
{
    private Vector2 Centre => new Vector2(Size.Width - 1, Size.Height - 1) / 2;

    /// <summary>How far from its centre, along either axis, the thumbnail reaches under a linear map.</summary>
    public int ReachUnder(Homography map) => (int)Math.Max(
        Math.Abs(map.M11) * Centre.X + Math.Abs(map.M12) * Centre.Y, Math.Abs(map.M21) * Centre.X + Math.Abs(map.M22) * Centre.Y);

    /// <summary>
    /// The thumbnail under a linear map, in a square that reaches so far from its centre. The field is steerable: a turn by
    /// θ multiplies it by e^(2iθ), and a mirror conjugates it. The little that a stretch turns it is ignored.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Thumbnail Turned(Homography map, int reach)
    {
        (int width, int height, int side) = (Size.Width, Size.Height, 2 * reach + 1);
        Homography toThis = Homography.Translation(Centre.X, Centre.Y) * map.Invert() * Homography.Translation(-reach, -reach);
        Jacobian linear = map.At(default);
        (float sin, float cos) = float.SinCosPi((float)linear.Degrees / 90);
        float hand = linear.IsMirrored ? -1 : 1;
        (float[] real, float[] imaginary) = (new float[side * side], new float[side * side]);
        var step = new Vector2((float)toThis.M11, (float)toThis.M21);
        for (int y = 0; y < side; y++)
        {
            Vector2 p = toThis.Apply(new(0, y));
            for (int x = 0; x < side; x++, p += step)
            {
                if (p.X >= 0 && p.Y >= 0 && p.X < width - 1 && p.Y < height - 1)
                {
                    (int column, int row) = (float.ConvertToIntegerNative<int>(p.X), float.ConvertToIntegerNative<int>(p.Y));
                    int i = row * width + column;
                    Vector2 above = Vector2.Lerp(At(i), At(i + 1), p.X - column);
                    Vector2 z = Vector2.Lerp(above, Vector2.Lerp(At(i + width), At(i + width + 1), p.X - column), p.Y - row);
                    real[y * side + x] = z.X * cos - hand * z.Y * sin;
                    imaginary[y * side + x] = z.X * sin + hand * z.Y * cos;
                }
            }
        }

        return new(new Size(side, side), real, imaginary, ToImage * toThis);
    }

    /// <summary>Adds each pixel's squared magnitude to <paramref name="energy"/>.</summary>
    public void AddEnergyTo(float[] energy)
    {
        TensorPrimitives.MultiplyAdd(Real, Real, energy, energy);
        TensorPrimitives.MultiplyAdd(Imaginary, Imaginary, energy, energy);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector2 At(int pixel) => new(Real[pixel], Imaginary[pixel]);
}
