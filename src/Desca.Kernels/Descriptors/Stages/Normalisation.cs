using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>Scales each pixel's slots to their L2 length.</summary>
/// <param name="share">The squared length of the slots once they are scaled.</param>
/// <param name="subtractMean">Whether their mean goes first.</param>
internal sealed unsafe class Normalisation<TV>(double share, bool subtractMean)
    where TV : unmanaged, ISimd<TV>
{
    private readonly float _norm = (float)Math.Sqrt(share);

    /// <summary>Writes a whole layer for the first lanes, each <paramref name="pitch"/> floats after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(TV* slots, int length, int pixels, float* destination, nint pitch)
    {
        SlotMoments<TV> moments = StartMoments(slots[0]);
        moments.Add(slots, length);
        TV mean = MeanOf(moments), scale = ScaleOf(moments);
        Transposition<TV>.Write(slots, length, (float*)&mean, (float*)&scale, pixels, destination, pitch);
    }

    /// <summary>Empty moments for a layer, given a value among its slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SlotMoments<TV> StartMoments(TV typical) => new(subtractMean ? typical : default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TV MeanOf(in SlotMoments<TV> moments) => subtractMean ? moments.Mean : default;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TV ScaleOf(in SlotMoments<TV> moments) => TV.All(_norm) / TV.Sqrt(
        subtractMean ? TV.Max(moments.CentredSquares, TV.All(Layer.LeastCentredSquares)) : moments.Squares);
}
