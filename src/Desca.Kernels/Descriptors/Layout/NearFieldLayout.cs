using System.Drawing;

namespace Desca;

/// <summary>Where the near-field layer looks: six pairs of neighbours around each point of a round lattice.</summary>
internal sealed class NearFieldLayout(int spacing, double share)
{
    /// <summary>The neighbours whose squared difference makes each channel.</summary>
    public static readonly (string Name, Point From, Point To)[] Pairs =
    [
        ("east-west", new(1, 0), new(-1, 0)),
        ("south-north", new(0, 1), new(0, -1)),
        ("southeast-northwest", new(1, 1), new(-1, -1)),
        ("northeast-southwest", new(1, -1), new(-1, 1)),
        ("east-south", new(1, 0), new(0, 1)),
        ("east-north", new(1, 0), new(0, -1)),
    ];

    /// <summary>The 37 points of a 7×7 lattice without its corners.</summary>
    public Point[] Lattice { get; } =
        Array.ConvertAll(LogPolar.Disc(12, withCentre: true), point => new Point(point.X * spacing, point.Y * spacing));

    /// <summary>This layer's share of the descriptor's squared length.</summary>
    public double Share => share;

    public int Length => Lattice.Length * Pairs.Length;

    public IEnumerable<string> SlotNames() =>
        Lattice.SelectMany(point => Pairs.Select(pair => $"near {SurfaceLayout.Name(point)}: {pair.Name}"));
}
