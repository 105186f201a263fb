using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// The second stage: each surface's maximum over each bin, for the samples and then for the deep layer's means.
/// </summary>
/// <remarks>The positions of a surface are kept leaf by leaf, so that each of the smallest bins is one run of them.</remarks>
internal sealed unsafe class PyramidPooling<TV>(SurfaceLayout layout)
    where TV : unmanaged, ISimd<TV>
{
    private readonly int _window = layout.Planes[0].Length;
    private readonly int _binCount = layout.Bins.Length;
    private int _firstLeaf;
    private int* _binSizes;
    private int* _children;
    private int* _planeSteps;
    private int* _leafOfSample;
    private TV* _deepSums;

    public void Begin(int planePitch, Scratch scratch)
    {
        _deepSums = scratch.Take<TV>(Math.Max(layout.DeepBins.Length, 1) * _window);
        MapBins(scratch);
        MapPlanes(planePitch, scratch);
        MapSamples(scratch);
    }

    /// <summary>
    /// Starts on a new vector of pixels. All samples come next, and then the deep bins from the last to the first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear() => new Span<float>(_deepSums, Math.Max(layout.DeepBins.Length, 1) * _window * TV.Lanes).Clear();

    /// <summary>
    /// h(k, u) = max over bin u of S_k(j) = C_(j−r)(i + r), given plane 0 of the volume at the sample.
    /// The surface is also added to the sum of the sample's own deep bin.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PoolSample(int k, float* volume, TV* pooled)
    {
        int* step = _planeSteps + k * _window, sizes = _binSizes;
        TV* sum = _deepSums + _leafOfSample[k] * _window;
        for (nint u = _firstLeaf, bins = _binCount; u < bins; u++)
        {
            TV best = TV.All(float.NegativeInfinity);
            for (int* end = step + sizes[u]; step < end; step++, sum++)
            {
                float* position = volume + *step;
                TV correlation = TV.Load(position);
                best = TV.Max(best, correlation);
                *sum += correlation;

                // There are too many planes for the processor to see that each is read in order.
                Prefetcher.Fetch(position + 2 * SimdMath.MaxLanes);
            }

            pooled[u] = best;
        }

        PoolUpwards(pooled);
    }

    /// <summary>h(v, u) = max over bin u of the mean surface of the samples in deep bin v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PoolMean(int v, TV* pooled)
    {
        Bin bin = layout.DeepBins[v];
        TV* sum = _deepSums + v * _window;
        foreach (int child in bin.Children)
        {
            TV* part = _deepSums + child * _window;
            for (nint j = 0, window = _window; j < window; j++)
            {
                sum[j] += part[j];
            }
        }

        TV share = TV.All(1f / Math.Max(bin.Members.Length, 1));
        for (nint u = _firstLeaf, bins = _binCount; u < bins; u++)
        {
            TV best = TV.All(float.NegativeInfinity);
            for (TV* end = sum + _binSizes[u]; sum < end; sum++)
            {
                best = TV.Max(best, *sum);
            }

            pooled[u] = best * share;
        }

        PoolUpwards(pooled);
    }

    /// <summary>Gives each bin above the leaves the maximum of its children.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PoolUpwards(TV* pooled)
    {
        int* child = _children;
        for (nint u = _firstLeaf - 1; u >= 0; u--)
        {
            TV best = pooled[*child];
            for (int* end = child++ + _binSizes[u]; child < end; child++)
            {
                best = TV.Max(best, pooled[*child]);
            }

            pooled[u] = best;
        }
    }

    /// <summary>
    /// Counts each leaf's positions and each other bin's children, and lists those children from the last bin up.
    /// </summary>
    private void MapBins(Scratch scratch)
    {
        _binSizes = scratch.Take<int>(_binCount);
        int* next = _children = scratch.Take<int>(_binCount);
        for (int u = _binCount - 1; u >= 0; u--)
        {
            Bin bin = layout.Bins[u];
            (_binSizes[u], _firstLeaf) = bin.Children.Length == 0 ? (bin.Members.Length, u) : (bin.Children.Length, _firstLeaf);
            foreach (int child in bin.Children)
            {
                *next++ = child;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MapPlanes(int planePitch, Scratch scratch)
    {
        int* step = _planeSteps = scratch.Take<int>(layout.Samples.Length * _window);
        foreach (int[] planes in layout.Planes)
        {
            for (int u = _firstLeaf; u < _binCount; u++)
            {
                foreach (int j in layout.Bins[u].Members)
                {
                    *step++ = planes[j] * planePitch;
                }
            }
        }
    }

    /// <summary>Finds the last, and so the smallest, deep bin of each sample. Without a deep layer it is a spare sum.</summary>
    private void MapSamples(Scratch scratch)
    {
        _leafOfSample = scratch.Take<int>(layout.Samples.Length);
        new Span<int>(_leafOfSample, layout.Samples.Length).Clear();
        for (int v = 0; v < layout.DeepBins.Length; v++)
        {
            foreach (int sample in layout.DeepBins[v].Members)
            {
                _leafOfSample[sample] = v;
            }
        }
    }
}
