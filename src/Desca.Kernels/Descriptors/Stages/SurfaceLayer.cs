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

    public SurfaceLayer(SurfaceLayout layout, ImageLevels levels)
        : base(layout.Length, layout.Share, layout.SubtractMean)
    {
        _layout = layout;
        _similarity = new SelfSimilarity<TV>(layout, levels);
        _volume = new RollingVolume(layout.Offsets.Length, layout.Samples, _similarity.ComputeRow);
        _pooling = new PyramidPooling<TV>(layout);
        _reach = LogPolar.Reach(layout.Samples);
    }

    public override int Margin => _reach + _similarity.Margin;

    public override void Begin(Tile tile, TilePlane pixels, Scratch scratch)
    {
        _similarity.Begin(pixels, tile.Area(_reach), scratch);
        _volume.Begin(tile, scratch);
        _pooling.Begin(_volume.PlanePitch, scratch);
    }

    public override void MoveTo(int row) => _volume.MoveTo(row);

    public override void Describe(int column, TV* slots)
    {
        _pooling.Pool(_volume.SampleRows, column, slots);
        Gate(slots);
    }

    /// <summary>exp(−(1 − |h|) / σc), or the same of h itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gate(TV* slots)
    {
        TV sharpness = TV.All((float)(SimdMath.Log2E / _layout.Options.GateBandwidth));
        TV shift = default(TV) - sharpness;
        bool keepSign = _layout.SignedGate;
        for (TV* h = slots, end = slots + Length; h < end; h++)
        {
            *h = SimdMath.Exp2(TV.MultiplyAdd(keepSign ? *h : TV.Abs(*h), sharpness, shift));
        }
    }
}
