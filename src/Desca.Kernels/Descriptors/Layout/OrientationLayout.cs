using System.Drawing;

namespace Desca;

/// <summary>Where the orientation layer reads its field: a square lattice without its four corner points.</summary>
internal sealed class OrientationLayout(DescaOptions options)
{
    /// <summary>
    /// Matching gains more from a wide lattice than from wide filters, so the floor looks at a small neighbourhood, and the mean
    /// of the lattice stands in for the field's own subtracted mean.
    /// </summary>
    public OrientationScale Scale { get; } =
        new(options.OrientationBlur, Window: 0.8, FloorSigma: 1.6, FloorShare: 2, MeanSigma: 0);

    /// <summary>The number of points along a side.</summary>
    public int Side { get; } = options.OrientationLatticeSize;

    public int Spacing { get; } = options.OrientationSpacing;

    /// <summary>This layer's share of the descriptor's squared length.</summary>
    public double Share { get; } = options.OrientationShare;

    /// <summary>The σ of the blur that lets each point speak for the pixels between it and the next.</summary>
    public double PoolingSigma => Spacing / 3.0;

    /// <summary>How far from the pixel the outermost points lie.</summary>
    public int Reach => Side / 2 * Spacing;

    public int PointCount => Side * Side - 4;

    public int Length => 2 * PointCount;

    /// <summary>The points, row by row.</summary>
    public IEnumerable<Point> Lattice =>
        from y in Enumerable.Sequence(-Reach, Reach, Spacing)
        from x in Enumerable.Sequence(-Reach, Reach, Spacing)
        where Math.Abs(x) < Reach || Math.Abs(y) < Reach
        select new Point(x, y);

    public IEnumerable<string> SlotNames() => Lattice.Select(SurfaceLayout.Name)
        .SelectMany(point => new[] { $"orientation {point}: real", $"orientation {point}: imaginary" });
}
