using System.Drawing;

namespace Desca;

/// <summary>The layers of a descriptor, in the order of its slots. At least one is there.</summary>
internal sealed record DescriptorLayout(
    SurfaceLayout? Surfaces, NearFieldLayout? NearField = null, OrientationLayout? Orientation = null)
{
    public int Length => (Surfaces?.Length ?? 0) + (NearField?.Length ?? 0) + (Orientation?.Length ?? 0);

    /// <summary>How far from the pixel the layers read their planes.</summary>
    public int Reach => Math.Max(
        Math.Max(LogPolar.Reach(Surfaces?.Samples ?? []), LogPolar.Reach(NearField?.Lattice ?? [])), Orientation?.Reach ?? 0);

    /// <summary>The seeded part of a layout. Saved models keep it, so they do not depend on the random generator.</summary>
    public static Point[] DrawSamples(DescriptorOptions options) => options switch
    {
        DescaOptions desca => LogPolar.DrawPoints(desca, desca.SampleCount, desca.Seed),
        DascOptions dasc => LogPolar.DrawPairs(dasc, dasc.PairCount, dasc.Seed),
        _ => [],
    };

    public static DescriptorLayout Of(DescriptorOptions options, Point[] samples) => options switch
    {
        DescaOptions desca => ForDesca(desca, samples),
        DascOptions dasc => new(SurfaceLayout.ForDasc(dasc, samples)),
        LssOptions lss => new(SurfaceLayout.ForLss(lss)),
        _ => throw OptionCheck.Invalid($"The options must be DescaOptions, DascOptions or LssOptions, not {options.GetType()}."),
    };

    public string[] SlotNames() =>
        [.. Surfaces?.SlotNames() ?? [], .. NearField?.SlotNames() ?? [], .. Orientation?.SlotNames() ?? []];

    private static DescriptorLayout ForDesca(DescaOptions options, Point[] samples)
    {
        double rest = 1 - options.OrientationShare;
        (double surfaces, double nearField) = (rest * (1 - options.NearFieldShare), rest * options.NearFieldShare);
        return new(
            surfaces > 0 ? SurfaceLayout.ForDesca(options, samples, surfaces) : null,
            nearField > 0 ? new NearFieldLayout(options.NearFieldSpacing, nearField) : null,
            options.OrientationShare > 0 ? new OrientationLayout(options) : null);
    }
}
