using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// The second stage: each surface's maximum over each bin, for the samples and then for the deep layer's means.
/// </summary>
internal sealed unsafe class PyramidPooling<TV>(SurfaceLayout layout)
    where TV : unmanaged, ISimd<TV>
{
    private readonly int _window = layout.Planes[0].Length;
    private readonly int _binCount = layout.Bins.Length;
    private int* _planeSteps;
    private int* _leafOfSample;
    private int* _binSteps;
    private int _leafCount;
    private TV* _surface;
    private TV* _deepSums;

    public void Begin(int planePitch, Scratch scratch)
    {
        _surface = scratch.Take<TV>(_window);
        _deepSums = scratch.Take<TV>(Math.Max(layout.DeepBins.Length, 1) * _window);
        MapPlanes(planePitch, scratch);
        MapSamples(scratch);
        MapBins(scratch);
    }

    /// <summary>
    /// Starts on a new vector of pixels. All samples come next, and then the deep bins from the last to the first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear() => new Span<float>(_deepSums, Math.Max(layout.DeepBins.Length, 1) * _window * TV.Lanes).Clear();

    /// <summary>h(k, u) for each bin u, from plane 0 of the volume at sample k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PoolSample(int k, float* volume, TV* pooled)
    {
        ReadSurface(volume, _planeSteps + k * _window, _deepSums + _leafOfSample[k] * _window);
        PoolBins(_surface, pooled);
    }

    /// <summary>h(v, u) for each bin u, from the mean surface of the samples in deep bin v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PoolMean(int v, TV* pooled)
    {
        AverageSurfaces(layout.DeepBins[v], _deepSums + v * _window);
        PoolBins(_surface, pooled);
    }

    /// <summary>S_r(j) = C_(j−r)(i + r), which is also added to the sum of the sample's own bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadSurface(float* volume, int* planeSteps, TV* sum)
    {
        TV* surface = _surface;
        for (nint j = 0, window = _window; j < window; j++)
        {
            float* correlation = volume + planeSteps[j];
            TV value = TV.Load(correlation);

            // There are too many planes for the processor to see that each is read in order.
            Prefetcher.Fetch(correlation + 2 * SimdMath.MaxLanes);
            surface[j] = value;
            sum[j] += value;
        }
    }

    /// <summary>Bottom up: a bin's sum is the sum of its children's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AverageSurfaces(Bin bin, TV* sum)
    {
        foreach (int child in bin.Children)
        {
            TV* part = _deepSums + child * _window;
            for (nint j = 0, window = _window; j < window; j++)
            {
                sum[j] += part[j];
            }
        }

        TV share = TV.All(1f / Math.Max(bin.Members.Length, 1));
        for (nint j = 0, window = _window; j < window; j++)
        {
            _surface[j] = sum[j] * share;
        }
    }

    /// <summary>The leaves take their maxima from the surface, and every other bin from its children.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PoolBins(TV* surface, TV* pooled)
    {
        int* step = _binSteps;
        nint firstLeaf = _binCount - _leafCount;
        for (nint u = _binCount - 1; u >= 0; u--)
        {
            float* source = (float*)(u >= firstLeaf ? surface : pooled);
            TV best = TV.Load(source + *step++);
            for (nint next; (next = *step++) >= 0;)
            {
                best = TV.Max(best, TV.Load(source + next));
            }

            pooled[u] = best;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MapPlanes(int planePitch, Scratch scratch)
    {
        int* step = _planeSteps = scratch.Take<int>(layout.Samples.Length * _window);
        foreach (int[] planes in layout.Planes)
        {
            foreach (int plane in planes)
            {
                *step++ = plane * planePitch;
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

    /// <summary>Lists, from the last bin to the first, the steps to what each reads, with −1 after each bin.</summary>
    private void MapBins(Scratch scratch)
    {
        int* step = _binSteps = scratch.Take<int>(_window + 2 * _binCount);
        _leafCount = 0;
        for (int u = _binCount - 1; u >= 0; u--)
        {
            Bin bin = layout.Bins[u];
            _leafCount += bin.Children.Length == 0 ? 1 : 0;
            foreach (int source in bin.Children.Length == 0 ? bin.Members : bin.Children)
            {
                *step++ = source * TV.Lanes;
            }

            *step++ = -1;
        }
    }
}
