using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>The paper's pipeline: self-similarity, pooling and the gate.</summary>
internal sealed unsafe class SurfaceLayer<TV> : Layer<TV>
    where TV : unmanaged, ISimd<TV>
{
    private readonly SurfaceLayout _layout;
    private readonly SelfSimilarity<TV> _similarity;
    private readonly RollingVolume _volume;
    private readonly PyramidPooling<TV> _pooling;
    private readonly int _reach;
    private readonly float _sharpness;

    public SurfaceLayer(SurfaceLayout layout, ImageLevels levels)
        : base(layout.Length, layout.Share, layout.SubtractMean)
    {
        _layout = layout;
        _similarity = new SelfSimilarity<TV>(layout, levels);
        _volume = new RollingVolume(layout.Offsets.Length, layout.Samples, _similarity.ComputeRow);
        _pooling = new PyramidPooling<TV>(layout);
        _reach = LogPolar.Reach(layout.Samples);
        _sharpness = (float)(SimdMath.Log2E / layout.Options.GateBandwidth);
    }

    public override int Margin => _reach + _similarity.Margin;

    public override void Begin(Tile tile, TilePlane pixels, Scratch scratch)
    {
        _similarity.Begin(pixels, tile.Area(_reach), scratch);
        _volume.Begin(tile, scratch);
        _pooling.Begin(_volume.PlanePitch, scratch);
    }

    public override void MoveTo(int row) => _volume.MoveTo(row);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Describe(int column, TV* slots, Prefetcher output)
    {
        (int samples, int bins) = (_layout.Samples.Length, _layout.Bins.Length);
        _pooling.Clear();
        for (int k = 0; k < samples; k++)
        {
            _pooling.PoolSample(k, _volume.SampleRows[k] + column, slots + k * bins);
            Gate(slots + k * bins, bins, ref output);
        }

        for (int v = _layout.DeepBins.Length - 1; v >= 0; v--)
        {
            _pooling.PoolMean(v, slots + (samples + v) * bins);
            Gate(slots + (samples + v) * bins, bins, ref output);
        }
    }

    /// <summary>exp(−(1 − |h|) / σc), or the same of h itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gate(TV* slots, int count, ref Prefetcher output)
    {
        TV sharpness = TV.All(_sharpness), shift = TV.All(-_sharpness);
        bool keepSign = _layout.SignedGate;
        for (TV* h = slots, end = slots + count; h < end; h++)
        {
            *h = SimdMath.Exp2(TV.MultiplyAdd(keepSign ? *h : TV.Abs(*h), sharpness, shift));
            output.Advance();
        }
    }
}
