using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// Tells how likely two nearby pixels are to lie on one surface, from their difference in the image's own units.
/// </summary>
internal sealed class EdgeMap
{
    private readonly float[] _levels;

    /// <summary>Takes the values of a <see cref="CleanImage"/>.</summary>
    public EdgeMap(GrayImage image)
    {
        (Width, Height) = (image.Width, image.Height);
        _levels = image.Pixels.ToArray();
        double steps = 0;
        for (int i = 1; i < _levels.Length; i++)
        {
            steps += i % Width > 0 ? Math.Abs(_levels[i] - _levels[i - 1]) : 0;
        }

        TensorPrimitives.Multiply(_levels, (float)(_levels.Length / Math.Max(steps, 1e-20)), _levels);
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The difference between two pixels, given by index, where 1 is the mean step between neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Step(int p, int q) => Math.Abs(_levels[p] - _levels[q]);
}
