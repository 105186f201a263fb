using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>Turns surfaces into their slots: the maximum over each bin, and then the gate.</summary>
/// <remarks>
/// The positions of a surface come leaf by leaf, so that each of the smallest bins is one run of them. The innermost loops run
/// over the surfaces, which do not wait for one another.
/// </remarks>
internal sealed unsafe class PyramidPooling<TV>(SurfaceLayout layout)
    where TV : unmanaged, ISimd<TV>
{
    private readonly nint _binCount = layout.Bins.Length;
    private readonly float _sharpness = (float)(SimdMath.Log2E / layout.Options.GateBandwidth);
    private nint _firstLeaf;
    private int* _binSizes;
    private int* _children;

    /// <summary>How many of a surface's slots go through the gate. Each is one step of a prefetcher.</summary>
    public int GatedBins => (int)(layout.SignedGate ? _binCount - _firstLeaf : _binCount);

    /// <summary>Counts each leaf's positions and each other bin's children, and lists those from the last bin up.</summary>
    public void Begin(Scratch scratch)
    {
        _binSizes = scratch.Take<int>(layout.Bins.Length);
        int* next = _children = scratch.Take<int>(layout.Bins.Length);
        for (int u = layout.Bins.Length - 1; u >= 0; u--)
        {
            Bin bin = layout.Bins[u];
            (_binSizes[u], _firstLeaf) = bin.Children.Length == 0 ? (bin.Members.Length, u) : (bin.Children.Length, _firstLeaf);
            foreach (int child in bin.Children)
            {
                *next++ = child;
            }
        }
    }

    /// <summary>Gives the leaves their maxima, for surfaces that lie side by side with their positions a step apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PoolLeaves(float* surfaces, nint step, int count, TV* slots)
    {
        nint bins = _binCount, width = count * TV.Lanes;
        for (nint u = _firstLeaf; u < bins; u++)
        {
            nint span = _binSizes[u] * step;
            TV* slot = slots + u;
            for (float* first = surfaces, end = surfaces + width; first < end; first += TV.Lanes, slot += bins)
            {
                TV best = TV.Load(first);
                for (nint next = step; next < span; next += step)
                {
                    best = TV.Max(best, TV.Load(first + next));
                }

                *slot = best;
            }

            surfaces += span;
        }
    }

    /// <summary>
    /// Gives the leaves their maxima for the surface whose positions lie <paramref name="steps"/> from
    /// <paramref name="volume"/>, and also adds that surface to <paramref name="sum"/>, or starts the sum with it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PoolLeavesAndAdd(float* volume, int* steps, TV* sum, nint sumStep, bool startsSum, TV* slots)
    {
        int* sizes = _binSizes;
        for (nint u = _firstLeaf, bins = _binCount; u < bins; u++)
        {
            TV best = TV.All(float.NegativeInfinity);
            for (int* end = steps + sizes[u]; steps < end; steps++, sum += sumStep)
            {
                float* position = volume + *steps;
                TV correlation = TV.Load(position);
                best = TV.Max(best, correlation);
                *sum = startsSum ? correlation : *sum + correlation;

                // There are too many planes for the processor to see that each is read in order.
                Prefetcher.Fetch(position + 2 * SimdMath.MaxLanes);
            }

            slots[u] = best;
        }
    }

    /// <summary>Completes the slots of surfaces whose leaves hold their maxima, each times its factor if there are any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Finish(TV* slots, int count, ref Prefetcher output, float* factors = null)
    {
        TV* end = slots + count * _binCount;
        if (layout.SignedGate)
        {
            // The gate rises with h, so only the leaves need it.
            Gate(slots, end, _firstLeaf, factors, ref output);
            PoolUpwards(slots, end);
        }
        else
        {
            PoolUpwards(slots, end);
            Gate(slots, end, 0, factors, ref output);
        }
    }

    /// <summary>exp(−(1 − |h|) / σc), or the same of h itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gate(TV* slots, TV* end, nint firstBin, float* factors, ref Prefetcher output)
    {
        TV shift = TV.All(-_sharpness);
        (nint bins, bool keepsSign) = (_binCount, layout.SignedGate);
        Prefetcher inRegisters = output;
        for (; slots < end; slots += bins)
        {
            TV sharpness = TV.All(factors is null ? _sharpness : _sharpness * *factors++);
            for (TV* h = slots + firstBin, last = slots + bins; h < last; h++)
            {
                *h = SimdMath.Exp2(TV.MultiplyAdd(keepsSign ? *h : TV.Abs(*h), sharpness, shift));
                inRegisters.Advance();
            }
        }

        output = inRegisters;
    }

    /// <summary>Gives each bin above the leaves the maximum of its children.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PoolUpwards(TV* slots, TV* end)
    {
        int* child = _children;
        nint bins = _binCount;
        for (nint u = _firstLeaf - 1; u >= 0; u--)
        {
            nint a = *child++;
            for (int merged = 1; merged < _binSizes[u]; merged++, a = u)
            {
                nint b = *child++;
                for (TV* surface = slots; surface < end; surface += bins)
                {
                    surface[u] = TV.Max(surface[a], surface[b]);
                }
            }
        }
    }
}
