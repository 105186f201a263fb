using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// The last stage: scales each pixel's slots to their L2 length, and turns "a vector a slot" into "a run a pixel".
/// </summary>
/// <param name="length">The number of slots.</param>
/// <param name="share">Their squared length once they are scaled.</param>
/// <param name="subtractMean">Whether their mean goes first.</param>
internal sealed unsafe class Normalisation<TV>(int length, double share, bool subtractMean)
    where TV : unmanaged, ISimd<TV>
{
    private readonly float _norm = (float)Math.Sqrt(share);

    /// <summary>Writes the first <paramref name="pixels"/> lanes, each <paramref name="pitch"/> floats after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(TV* slots, int pixels, float* destination, nint pitch)
    {
        TV mean, scale;
        Measure(slots, &mean, &scale);
        float* means = (float*)&mean, scales = (float*)&scale;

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(TV* slots, TV* mean, TV* scale)
    {
        // Measured from the first slot, equal slots give exactly zero. Two chains of sums halve the wait for each.
        TV origin = subtractMean ? slots[0] : default;
        TV* slot = slots, end = slots + length;
        TV sumA = length % 2 == 1 ? *slot++ - origin : default, sumB = default;
        TV squaresA = sumA * sumA, squaresB = default;
        for (; slot < end; slot += 2)
        {
            TV a = slot[0] - origin, b = slot[1] - origin;
            sumA += a;
            sumB += b;
            squaresA = TV.MultiplyAdd(a, a, squaresA);
            squaresB = TV.MultiplyAdd(b, b, squaresB);
        }

        TV sum = subtractMean ? sumA + sumB : default;
        TV shift = sum / TV.All(length);
        TV least = TV.All(subtractMean ? Layer.LeastCentredSquares : 0);
        *mean = origin + shift;
        *scale = TV.All(_norm) / TV.Sqrt(TV.Max(squaresA + squaresB - sum * shift, least));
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
