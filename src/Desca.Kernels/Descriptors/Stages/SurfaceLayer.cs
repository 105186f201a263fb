using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>The paper's pipeline: self-similarity, pooling and the gate. Each sample reads its own planes.</summary>
internal sealed unsafe class SurfaceLayer<TV> : Layer
    where TV : unmanaged, ISimd<TV>
{
    private readonly SurfaceLayout _layout;
    private readonly SelfSimilarity<TV> _similarity;
    private readonly RollingVolume _volume;
    private readonly PyramidPooling<TV> _pooling;
    private readonly DeepSurfaces<TV> _deep;
    private readonly Normalisation<TV> _normalisation;
    private readonly int _reach;

    /// <summary>The samples of each deep bin that has no children. Without a deep layer, all are in one.</summary>
    private readonly int[][] _samplesOfLeaf;
    private int* _planeSteps;
    private TV* _slots;

    public SurfaceLayer(SurfaceLayout layout, GrayImage image)
        : base(layout.Length)
    {
        (_layout, _reach) = (layout, LogPolar.Reach(layout.Samples));
        _similarity = new SelfSimilarity<TV>(layout, image);
        _volume = new RollingVolume(layout.Offsets.Length, layout.Samples, _similarity.ComputeRow);
        _pooling = new PyramidPooling<TV>(layout);
        _deep = new DeepSurfaces<TV>(layout, _pooling);
        _normalisation = new Normalisation<TV>(layout.Share, layout.SubtractMean);
        _samplesOfLeaf = layout.DeepBins.Length == 0
            ? [[.. Enumerable.Range(0, layout.Samples.Length)]]
            : Array.ConvertAll(layout.DeepBins, bin => bin.Children.Length == 0 ? bin.Members : []);
    }

    public override int Margin => _reach + _similarity.Margin;

    public override void Begin(Tile tile, Scratch scratch)
    {
        _similarity.Begin(tile, _reach, scratch);
        _volume.Begin(tile, scratch);
        _pooling.Begin(scratch);
        _deep.Begin(scratch);
        _slots = scratch.Take<TV>(Length);
        int* step = _planeSteps = scratch.Take<int>(_layout.Samples.Length * _layout.WindowLength);
        foreach (int[] planes in _layout.Planes)
        {
            foreach (int plane in planes)
            {
                *step++ = plane * _volume.PlanePitch;
            }
        }
    }

    public override void MoveTo(int row) => _volume.MoveTo(row);

    /// <summary>h(k, u) = max over bin u of S_k(j) = C_(j−r)(i + r) for each sample k, and then the deep layer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Write(int column, int pixels, float* destination, int pitch)
    {
        (int samples, int bins, int window) = (_layout.Samples.Length, _layout.Bins.Length, _layout.WindowLength);

        // This layer comes first, so it fetches the memory of all layers.
        int steps = (samples + _deep.Count) * _pooling.GatedBins;
        var output = new Prefetcher(destination, SimdMath.CeilingDivide(pixels * pitch, steps));
        for (int v = 0; v < _samplesOfLeaf.Length; v++)
        {
            // Bin by bin, so that only one sum at a time needs room in the first cache.
            foreach (int k in _samplesOfLeaf[v])
            {
                float* surface = _volume.SampleRows[k] + column;
                bool isFirst = k == _samplesOfLeaf[v][0];
                _pooling.PoolLeavesAndAdd(
                    surface, _planeSteps + k * window, _deep.SumOf(v), _deep.SumStep, isFirst, _slots + k * bins);
            }
        }

        _pooling.Finish(_slots, samples, ref output);
        _deep.Pool(_slots + samples * bins, ref output);
        _normalisation.Write(_slots, Length, pixels, destination, pitch);
    }
}
