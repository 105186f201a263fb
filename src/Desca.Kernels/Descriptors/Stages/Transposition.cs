using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>Turns "a vector a slot" into "a run a pixel".</summary>
internal static unsafe class Transposition<TV>
    where TV : unmanaged, ISimd<TV>
{
    /// <summary>Writes (slot − mean)·scale for the first lanes, each <paramref name="pitch"/> floats after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(TV* slots, int length, float* means, float* scales, int pixels, float* destination, nint pitch)
    {
        int pixel = 0;
        for (; pixel + 4 <= pixels && length >= TV.Lanes; pixel += 4)
        {
            WriteFour((float*)slots + pixel, length, means + pixel, scales + pixel, destination + pixel * pitch, pitch);
        }

        for (; pixel < pixels; pixel++)
        {
            for (int slot = 0; slot < length; slot++)
            {
                destination[pixel * pitch + slot] = (((float*)(slots + slot))[pixel] - means[pixel]) * scales[pixel];
            }
        }
    }

    /// <summary>Transposes 4×4 blocks, so that each store holds consecutive slots of one pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteFour(float* slots, nint length, float* mean, float* scale, float* destination, nint pitch)
    {
        TV mean0 = TV.All(mean[0]), mean1 = TV.All(mean[1]), mean2 = TV.All(mean[2]), mean3 = TV.All(mean[3]);
        TV scale0 = TV.All(scale[0]), scale1 = TV.All(scale[1]), scale2 = TV.All(scale[2]), scale3 = TV.All(scale[3]);
        for (nint next = 0; next < length; next += TV.Lanes)
        {
            // The last block overlaps the one before it.
            nint slot = Math.Min(next, length - TV.Lanes);
            float* from = slots + slot * TV.Lanes, to = destination + slot;
            TV a = TV.LoadQuads(from, 4 * TV.Lanes);
            TV b = TV.LoadQuads(from + TV.Lanes, 4 * TV.Lanes);
            TV c = TV.LoadQuads(from + 2 * TV.Lanes, 4 * TV.Lanes);
            TV d = TV.LoadQuads(from + 3 * TV.Lanes, 4 * TV.Lanes);
            TV lowAc = TV.ZipLow(a, c), highAc = TV.ZipHigh(a, c), lowBd = TV.ZipLow(b, d), highBd = TV.ZipHigh(b, d);
            TV.Store((TV.ZipLow(lowAc, lowBd) - mean0) * scale0, to);
            TV.Store((TV.ZipHigh(lowAc, lowBd) - mean1) * scale1, to + pitch);
            TV.Store((TV.ZipLow(highAc, highBd) - mean2) * scale2, to + 2 * pitch);
            TV.Store((TV.ZipHigh(highAc, highBd) - mean3) * scale3, to + 3 * pitch);
        }
    }
}
