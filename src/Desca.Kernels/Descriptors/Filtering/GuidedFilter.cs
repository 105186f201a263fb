using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// The guided filter's kernel. Each patch that holds both the centre i and a tap t adds
/// (1 + (f(i) − μ)(f(t) − μ) / (σ² + ε)) / n² to the tap's weight, with n, μ and σ² the patch's size, mean and variance.
/// </summary>
/// <remarks>That is a line in f(t), so the lines of all patches are summed first, along one axis at a time.</remarks>
internal sealed unsafe class GuidedFilter<TV>(int patchSize, float epsilon) : PatchFilter<TV>(patchSize)
    where TV : unmanaged, ISimd<TV>
{
    private TV* _values;
    private Pair* _taps;
    private Pair* _strips;
    private Pair* _patches;

    public override void Begin(TilePlane pixels, Scratch scratch)
    {
        base.Begin(pixels, scratch);
        _values = scratch.Take<TV>(TapCount);
        _taps = scratch.Take<Pair>(TapCount);
        _strips = scratch.Take<Pair>(Side * PatchSize);
        _patches = scratch.Take<Pair>(PatchSize * PatchSize);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Weigh(float* centre)
    {
        // Measured from the centre, f(i) is 0.
        TV* values = _values, weights = Weights;
        Pair* taps = _taps;
        nint count = TapCount;
        for (nint tap = 0; tap < count; tap++)
        {
            TV value = values[tap] = TV.Load(centre + Taps[tap]) - TV.Load(centre);
            taps[tap] = new Pair(value, value * value);
        }

        SumRowsAndTranspose(taps, Side, Side, _strips, PatchSize);
        SumRowsAndTranspose(_strips, Side, PatchSize, _patches, PatchSize);
        FitLines();
        SumRowsAndTranspose(_patches, PatchSize, PatchSize, _strips, Side);
        SumRowsAndTranspose(_strips, PatchSize, Side, taps, Side);
        for (nint tap = 0; tap < count; tap++)
        {
            weights[tap] = taps[tap].First - taps[tap].Second * values[tap];
        }
    }

    /// <summary>Turns each patch's sum and sum of squares into the intercept and the falling slope of its line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FitLines()
    {
        TV share = TV.All(1f / (PatchSize * PatchSize));
        for (Pair* patch = _patches, end = patch + PatchSize * PatchSize; patch < end; patch++)
        {
            TV mean = patch->First * share;
            TV variance = TV.Max(patch->Second * share - mean * mean, default);
            TV slope = mean * share * share / (variance + TV.All(epsilon));
            *patch = new Pair(TV.MultiplyAdd(slope, mean, share * share), slope);
        }
    }

    /// <summary>
    /// Slides a patch's width along each row, to <paramref name="places"/> positions that lie evenly about its middle, and sums
    /// what it covers. The result is transposed, so a second call does the same down the columns.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumRowsAndTranspose(Pair* source, nint columns, nint rows, Pair* destination, nint places)
    {
        for (nint place = 0; place < places; place++)
        {
            nint start = place + (columns - places - Radius) / 2;
            nint first = Math.Max(start, 0), width = Math.Min(start + PatchSize, columns) - first;
            for (Pair* row = source + first, end = row + rows * columns; row < end; row += columns)
            {
                TV a = row->First, b = row->Second;
                for (Pair* next = row + 1; next < row + width; next++)
                {
                    a += next->First;
                    b += next->Second;
                }

                *destination++ = new Pair(a, b);
            }
        }
    }

    /// <summary>Two quantities that are summed side by side.</summary>
    private readonly record struct Pair(TV First, TV Second);
}
