using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// Runs of values that already lie in the order of a pixel's slots. Neighbouring pixels share them, so a descriptor is little
/// more than a scaled copy.
/// </summary>
/// <param name="starts">Where each run starts for the first pixel of a row.</param>
/// <param name="count">The number of runs.</param>
/// <param name="length">The number of values in each.</param>
internal readonly unsafe struct SlotRuns(float** starts, int count, int length)
{
    /// <summary>Writes (value − mean)·scale for the runs that start <paramref name="offset"/> floats later.</summary>
    /// <remarks>Each run is one step of <paramref name="output"/>.</remarks>
    /// <returns>The end of what was written.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* Write<TV>(nint offset, SlotScaling scaling, float* destination, ref Prefetcher output)
        where TV : unmanaged, ISimd<TV> =>
        length >= TV.Lanes ? WriteVectors<TV>(offset, scaling, destination, ref output)
        : TV.Lanes > Simd256.Lanes && length >= Simd256.Lanes ? WriteVectors<Simd256>(offset, scaling, destination, ref output)
        : length >= Simd128.Lanes ? WriteVectors<Simd128>(offset, scaling, destination, ref output)
        : WriteSingly(offset, scaling, destination);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float* WriteVectors<TV>(nint offset, SlotScaling scaling, float* destination, ref Prefetcher output)
        where TV : unmanaged, ISimd<TV>
    {
        TV mean = TV.ZipLow(TV.All(scaling.EvenMean), TV.All(scaling.OddMean)), scale = TV.All(scaling.Scale);
        nint last = length - TV.Lanes, step = length;
        Prefetcher inRegisters = output;
        for (float** start = starts, end = start + count; start < end; start++, destination += step)
        {
            // The last vector overlaps the one before it.
            float* run = *start + offset;
            inRegisters.Advance();
            TV.Store((TV.Load(run) - mean) * scale, destination);
            for (nint i = TV.Lanes; i < last; i += TV.Lanes)
            {
                TV.Store((TV.Load(run + i) - mean) * scale, destination + i);
            }

            TV.Store((TV.Load(run + last) - mean) * scale, destination + last);
        }

        output = inRegisters;
        return destination;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float* WriteSingly(nint offset, SlotScaling scaling, float* destination)
    {
        for (int run = 0; run < count; run++)
        {
            for (int i = 0; i < length; i++)
            {
                *destination++ = (starts[run][offset + i] - (i % 2 == 0 ? scaling.EvenMean : scaling.OddMean)) * scaling.Scale;
            }
        }

        return destination;
    }
}
