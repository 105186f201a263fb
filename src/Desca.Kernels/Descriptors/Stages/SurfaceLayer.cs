using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>The paper's pipeline: self-similarity, pooling and the gate.</summary>
internal sealed unsafe class SurfaceLayer<TV> : Layer
    where TV : unmanaged, ISimd<TV>
{
    private readonly SurfaceLayout _layout;
    private readonly SelfSimilarity<TV> _similarity;
    private readonly RollingVolume _volume;
    private readonly PyramidPooling<TV> _pooling;
    private readonly Normalisation<TV> _normalisation;
    private readonly int _reach;
    private readonly float _sharpness;
    private TV* _slots;

    public SurfaceLayer(SurfaceLayout layout, GrayImage image)
        : base(layout.Length)
    {
        _layout = layout;
        _similarity = new SelfSimilarity<TV>(layout, image);
        _volume = new RollingVolume(layout.Offsets.Length, layout.Samples, _similarity.ComputeRow);
        _pooling = new PyramidPooling<TV>(layout);
        _normalisation = new Normalisation<TV>(layout.Length, layout.Share, layout.SubtractMean);
        _reach = LogPolar.Reach(layout.Samples);
        _sharpness = (float)(SimdMath.Log2E / layout.Options.GateBandwidth);
    }

    public override int Margin => _reach + _similarity.Margin;

    public override void Begin(Tile tile, Scratch scratch)
    {
        _slots = scratch.Take<TV>(Length);
        _similarity.Begin(tile, _reach, scratch);
        _volume.Begin(tile, scratch);
        _pooling.Begin(_volume.PlanePitch, scratch);
    }

    public override void MoveTo(int row) => _volume.MoveTo(row);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Write(int column, int pixels, float* destination, int pitch)
    {
        // This layer comes first, so it fetches the memory of all layers.
        var output = new Prefetcher(destination, SimdMath.CeilingDivide(TV.Lanes * pitch, Length));
        TV* slots = _slots;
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

        _normalisation.Write(slots, pixels, destination, pitch);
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
