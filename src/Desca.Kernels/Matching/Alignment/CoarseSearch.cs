using System.Numerics;
using System.Numerics.Tensors;

namespace Desca;

/// <summary>
/// Finds rough transforms with nothing known. The descriptor is not invariant to turns or scale, so small views of the
/// moving image in a range of poses are each matched against the whole fixed image.
/// </summary>
internal sealed class CoarseSearch
{
    private const int FixedStride = 2;
    private const int Components = 96;
    private const int Tolerance = 4;
    private const int QueriesAcross = 26;
    private const int QueriesTogether = 32;

    private static readonly double[] Scales = [1, 0.87, 1.15, 0.75, 1.33];
    private static readonly double[] Degrees = [0, -11, 11];

    private readonly DescaExtractor _extractor;
    private readonly ImagePyramid _moving;
    private readonly double _shrink;
    private readonly PrincipalComponents _projection;
    private readonly int _columns;
    private readonly float[] _candidates;
    private readonly float[] _halfSquaredNorms;

    private CoarseSearch(DescaExtractor extractor, ImagePyramid fixedImage, ImagePyramid moving, double shrink, Job job)
    {
        (_extractor, _moving, _shrink) = (extractor, moving, shrink);
        GrayImage view = fixedImage.Shrunk(shrink, job);
        _projection = PrincipalComponents.Fit(extractor, [view, moving.Shrunk(shrink * moving.Side / fixedImage.Side, job)], Components);
        DescriptorField field = DescriptorField.Compute(extractor, _projection, view, FixedStride, job);
        int count = field.Width * field.Height;
        _columns = field.Width;
        _candidates = MatrixProduct.Transpose(field.Values, Components, SimdMath.RoundUp(count, MatrixProduct.ColumnMultiple));
        _halfSquaredNorms = [.. Enumerable.Range(0, count).Select(i => fixedImage.SeesSurround(PositionOf(i), shrink)
            ? float.MaxValue
            : TensorPrimitives.SumOfSquares(field[i % _columns, i / _columns]) / 2)];
    }

    /// <summary>A transform from moving to fixed for each pose, the best supported first.</summary>
    /// <param name="extractor">The descriptor.</param>
    /// <param name="fixedImage">The fixed image.</param>
    /// <param name="moving">The moving image.</param>
    /// <param name="model">An affine map, or a translation, for which there is only one pose.</param>
    /// <param name="scale">The middle of the range of scales from moving to fixed.</param>
    /// <param name="shrink">How many fixed pixels make one of the views.</param>
    /// <param name="job">Threads, progress and cancellation.</param>
    public static Homography[] Run(
        DescaExtractor extractor,
        ImagePyramid fixedImage,
        ImagePyramid moving,
        AlignmentModel model,
        double scale,
        double shrink,
        Job job)
    {
        var search = new CoarseSearch(extractor, fixedImage, moving, shrink, job.Quiet);
        Homography[] poses = model == AlignmentModel.Translation
            ? [Homography.Identity]
            : [.. from s in Scales from degrees in Degrees select Pose(s * scale, degrees)];
        var found = new (Homography Transform, double Support)[poses.Length];
        job.For(poses.Length, i =>
        {
            PointMatch[] matches = search.Match(poses[i], job.Quiet with { Threads = 1 });
            double tolerance = Tolerance * shrink;
            Homography transform = TransformFit.Search(matches, model, poses[i], tolerance);
            found[i] = (transform, TransformFit.Support(transform, matches, tolerance));
        });
        return [.. found.OrderByDescending(pose => pose.Support).Select(pose => pose.Transform)];
    }

    private static Homography Pose(double scale, double degrees)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(degrees));
        return new(scale * cos, -scale * sin, 0, scale * sin, scale * cos, 0, 0, 0, 1);
    }

    private Vector2 PositionOf(int candidate) =>
        ImagePyramid.Zoom(_shrink).Apply(FixedStride * new Vector2(candidate % _columns, candidate / _columns));

    /// <summary>The nearest fixed descriptor for each of a grid of points of the posed moving image.</summary>
    private PointMatch[] Match(Homography pose, Job job)
    {
        Homography toView = ImagePyramid.Zoom(1 / _shrink) * pose;
        Vector2[] corners =
            [.. new Vector2[] { new(0, 0), new(_moving.Width, 0), new(0, _moving.Height), new(_moving.Width, _moving.Height) }
            .Select(toView.Apply)];
        Vector2 low = corners.Aggregate(Vector2.Min), size = corners.Aggregate(Vector2.Max) - low + Vector2.One;
        Homography toMoving = toView.Invert() * Homography.Translation(low.X, low.Y);
        GrayImage view = _moving.View(toMoving, (int)size.X, (int)size.Y, job);

        int stride = Math.Max((int)Math.Round(_moving.Side * toView.ScaleAt(default) / QueriesAcross), 1);
        DescriptorField queries = DescriptorField.Compute(_extractor, _projection, view, stride, job);
        var matches = new Dictionary<int, (PointMatch Match, float Distance)>();
        int pitch = _candidates.Length / Components, count = queries.Width * queries.Height;
        using var products = new PooledBuffer(QueriesTogether * pitch);
        for (int i = 0; i < count; i++)
        {
            if (i % QueriesTogether == 0)
            {
                job.Cancellation.ThrowIfCancellationRequested();
                ReadOnlySpan<float> block =
                    queries.Values.AsSpan(i * Components, Math.Min(QueriesTogether, count - i) * Components);
                MatrixProduct.Multiply(block, _candidates, Components, products.Values);
            }

            Vector2 point = toMoving.Apply(stride * new Vector2(i % queries.Width, i / queries.Width));
            Span<float> scores = products.Values.AsSpan(i % QueriesTogether * pitch, _halfSquaredNorms.Length);
            TensorPrimitives.Subtract(scores, _halfSquaredNorms, scores);
            float best = TensorPrimitives.Max(scores);
            int nearest = scores.IndexOf(best);
            float distance = TensorPrimitives.SumOfSquares(queries[i % queries.Width, i / queries.Width]) / 2 - best;

            // Bland points all choose the same few candidates. Each candidate keeps only its best.
            if (_moving.Contains(point, 0) && !_moving.SeesSurround(point, toMoving.ScaleAt(default))
                && (!matches.TryGetValue(nearest, out (PointMatch, float Distance) rival) || distance < rival.Distance))
            {
                matches[nearest] = (new PointMatch(PositionOf(nearest), point), distance);
            }
        }

        return [.. matches.Values.Select(entry => entry.Match)];
    }
}
