using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// The domain transform's kernel: a normalised pass along the rows, then one along the columns. Each step between neighbours
/// multiplies a weight by exp(−√2 (1/σs + |Δf|/σr)), with σs half the patch size and σr² = ε.
/// </summary>
/// <remarks>
/// The passes stop at <see cref="PatchFilter{TV}.Radius"/>, so that tiles and single points agree with the dense result.
/// </remarks>
internal sealed unsafe class DomainTransformFilter<TV>(int patchSize, float epsilon) : PatchFilter<TV>(patchSize)
    where TV : unmanaged, ISimd<TV>
{
    private readonly float _decayPerStep = -MathF.Sqrt(2) * SimdMath.Log2E / (patchSize / 2f);
    private readonly float _decayPerIntensity = -MathF.Sqrt(2 / epsilon) * SimdMath.Log2E;
    private TV* _column;
    private int _pitch;

    public override void Begin(TilePlane pixels, Scratch scratch)
    {
        base.Begin(pixels, scratch);
        _column = scratch.Take<TV>(Side) + Radius;
        _pitch = pixels.Pitch;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Weigh(float* centre)
    {
        WeighLine(centre, _pitch, TV.All(1), _column);
        for (int y = -Radius; y <= Radius; y++)
        {
            WeighLine(centre + y * _pitch, 1, _column[y], Weights + (y + Radius) * Side + Radius);
        }
    }

    /// <summary>Shares <paramref name="total"/> among the pixels on both sides of <paramref name="centre"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighLine(float* centre, int step, TV total, TV* weights)
    {
        TV sum = weights[0] = TV.All(1);
        for (int direction = -1; direction <= 1; direction += 2)
        {
            TV exponent = default;
            for (int i = direction; Math.Abs(i) <= Radius; i += direction)
            {
                TV change = TV.Abs(TV.Load(centre + i * step) - TV.Load(centre + (i - direction) * step));
                exponent += TV.MultiplyAdd(change, TV.All(_decayPerIntensity), TV.All(_decayPerStep));

                // Far smaller weights would only make slow denormals of their products.
                sum += weights[i] = SimdMath.Exp2(TV.Max(exponent, TV.All(-36)));
            }
        }

        TV scale = total / sum;
        for (int i = -Radius; i <= Radius; i++)
        {
            weights[i] *= scale;
        }
    }
}
