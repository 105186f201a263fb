using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// The guided filter's kernel. Each patch that holds both the centre i and a tap t adds
/// (1 + (f(i) − μ)(f(t) − μ) / (σ² + ε)) / n² to the tap's weight, with n, μ and σ² the patch's size, mean and variance.
/// </summary>
internal sealed unsafe class GuidedFilter<TV>(int patchSize, float epsilon) : PatchFilter<TV>(patchSize)
    where TV : unmanaged, ISimd<TV>
{
    private TV* _values;

    public override void Begin(TilePlane pixels, Scratch scratch)
    {
        base.Begin(pixels, scratch);
        _values = scratch.Take<TV>(TapCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Weigh(float* centre)
    {
        // Measured from the centre, f(i) is 0.
        for (int tap = 0; tap < TapCount; tap++)
        {
            _values[tap] = TV.Load(centre + Taps[tap]) - TV.Load(centre);
            Weights[tap] = default;
        }

        for (int top = 0; top < PatchSize; top++)
        {
            for (int left = 0; left < PatchSize; left++)
            {
                AddPatch(_values + top * Side + left, Weights + top * Side + left);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddPatch(TV* values, TV* weights)
    {
        (nint size, nint side) = (PatchSize, Side);
        TV sum = default, squares = default;
        for (nint row = 0; row < size * side; row += side)
        {
            for (nint tap = row; tap < row + size; tap++)
            {
                sum += values[tap];
                squares = TV.MultiplyAdd(values[tap], values[tap], squares);
            }
        }

        TV share = TV.All(1f / (size * size));
        TV mean = sum * share;
        TV variance = TV.Max(squares * share - mean * mean, default);
        TV slope = mean * share * share / (variance + TV.All(epsilon));
        for (nint row = 0; row < size * side; row += side)
        {
            for (nint tap = row; tap < row + size; tap++)
            {
                weights[tap] += TV.MultiplyAdd(slope, mean - values[tap], share * share);
            }
        }
    }
}
