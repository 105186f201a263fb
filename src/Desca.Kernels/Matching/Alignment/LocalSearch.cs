using System.Drawing;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// Matches a grid of fixed points near where a transform puts them, at a cost that does not grow with the images.
/// </summary>
internal sealed class LocalSearch(DescaExtractor extractor, ImagePyramid fixedImage, ImagePyramid moving)
{
    /// <summary>Descriptors nearer than this to the edge of an image describe mostly the edge.</summary>
    private const int Margin = 7;

    /// <summary>How far to search: a row of the window then fits one vector.</summary>
    private const int Radius = 7;
    private const int Side = 2 * Radius + 1;

    /// <summary>
    /// One match for each grid point in the overlap whose nearest descriptor is inside its window, not on the rim.
    /// </summary>
    /// <param name="transform">From moving to fixed.</param>
    /// <param name="shrink">How many fixed pixels make one pixel of the search.</param>
    /// <param name="pointsAcross">The number of grid points along the side of a square overlap.</param>
    /// <param name="job">Threads, progress and cancellation.</param>
    public LocalMatches Match(Homography transform, double shrink, int pointsAcross, Job job)
    {
        Homography toFixed = ImagePyramid.Zoom(shrink), toMoving = transform.Invert() * toFixed;
        GrayImage a = fixedImage.Shrunk(shrink, job.Quiet), b = moving.View(toMoving, a.Width, a.Height, job.Quiet);
        (Point[] points, double spacing) = GridInOverlap(toFixed, toMoving, a, pointsAcross);
        var offsets = new Vector2?[points.Length];
        job.For(points.Length, () => new Searcher(extractor, a, b), (searcher, i) => offsets[i] = searcher.Find(points[i]));
        PointMatch[] found =
        [
            .. from i in Enumerable.Range(0, points.Length)
               where offsets[i] is { X: > -Radius and < Radius, Y: > -Radius and < Radius }
               let point = new Vector2(points[i].X, points[i].Y)
               select new PointMatch(toFixed.Apply(point), toMoving.Apply(point + offsets[i]!.Value)),
        ];
        int tried = offsets.Count(offset => offset is not null);
        return new LocalMatches(found, tried, tried * spacing * spacing);
    }

    private (Point[] Points, double Spacing) GridInOverlap(
        Homography toFixed, Homography toMoving, GrayImage view, int pointsAcross)
    {
        double movingShrink = toMoving.ScaleAt(new Vector2(view.Width, view.Height) / 2);
        Point[] Lattice(double spacing) =>
        [
            .. from row in Enumerable.Range(0, Math.Max((int)((view.Height - 2 * Margin) / spacing + 0.999), 0))
               from column in Enumerable.Range(0, Math.Max((int)((view.Width - 2 * Margin) / spacing + 0.999), 0))
               let point = new Point(Margin + (int)(column * spacing), Margin + (int)(row * spacing))
               let inMoving = toMoving.Apply(new Vector2(point.X, point.Y))
               where moving.Contains(inMoving, Margin * movingShrink) && !moving.SeesSurround(inMoving, movingShrink)
               where !fixedImage.SeesSurround(toFixed.Apply(new Vector2(point.X, point.Y)), toFixed.M11)
               select point,
        ];

        double probe = Math.Max(Math.Sqrt(view.Pixels.Length) / 64, 1);
        double chosen = Math.Max(probe * Math.Sqrt(Lattice(probe).Length) / pointsAcross, 3);
        return (Lattice(chosen), chosen);
    }

    /// <summary>One thread's buffers.</summary>
    private sealed class Searcher(DescaExtractor extractor, GrayImage a, GrayImage b) : IDisposable
    {
        private readonly TileDescriber _queries = TileDescriber.Create(extractor.Layout, a, extractor.Lanes);
        private readonly TileDescriber _windows = TileDescriber.Create(extractor.Layout, b, extractor.Lanes);
        private readonly float[] _descriptors = new float[(Side * Side + 1) * extractor.Length];
        private readonly float[] _costs = new float[Side * Side];

        /// <summary>The offset of the nearest descriptor, or none if it ties with another, as in a flat area.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public unsafe Vector2? Find(Point point)
        {
            int length = extractor.Length;
            fixed (float* descriptors = _descriptors)
            {
                _queries.Describe(new Tile(point.X, point.Y, 1, 1, 1), descriptors, 0);
                _windows.Describe(
                    new Tile(point.X - Radius, point.Y - Radius, Side, Side, 1), descriptors + length, Side * length);
            }

            int best = 0;
            for (int i = 0; i < _costs.Length; i++)
            {
                float distance =
                    TensorPrimitives.Distance(_descriptors.AsSpan(0, length), _descriptors.AsSpan((i + 1) * length, length));
                _costs[i] = distance * distance;
                best = _costs[i] < _costs[best] ? i : best;
            }

            (int y, int x) = Math.DivRem(best, Side);
            var offset = new Vector2(x - Radius, y - Radius);
            return _costs.AsSpan().Count(_costs[best]) > 1 ? null
                : x is 0 or Side - 1 || y is 0 or Side - 1 ? offset
                : offset + new Vector2(
                    SubPixel.Offset(_costs[best - 1], _costs[best], _costs[best + 1]),
                    SubPixel.Offset(_costs[best - Side], _costs[best], _costs[best + Side]));
        }

        public void Dispose()
        {
            _queries.Dispose();
            _windows.Dispose();
        }
    }
}
