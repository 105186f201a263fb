using System.Numerics;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// The epipolar lines of a rigid scene, as a map of each image under which matching points share a row. Both images are turned
/// so that the parallax is about horizontal, and a polynomial then moves each point up or down. It follows lines that converge,
/// and the distortion of a lens, which a fundamental matrix would not. It cannot follow lines that meet inside the image.
/// </summary>
/// <remarks>
/// In turned coordinates the row of A's point p is p.y + g(p) − h(p), and that of B's point q is q.y − h(q).
/// g is a cubic, and h has the three terms that only parallax can tell from g: x, x·y and x².
/// </remarks>
internal sealed class EpipolarGeometry
{
    private const int TermsOfG = 10, Terms = 13;
    private const int MostMatches = 2000, LeastMatches = 100, Trials = 200;

    /// <summary>The distance from its line, in pixels, within which a match fits the scene.</summary>
    private const float Tolerance = 1;

    private readonly Vector2 _centre;
    private readonly float _radius;
    private readonly Vector2 _along;
    private readonly float[] _coefficients = new float[Terms];

    private EpipolarGeometry(int width, int height, Vector2 along) =>
        (_centre, _radius, _along) = (new Vector2(width / 2, height / 2), Math.Max(width, height) / 2f, along);

    /// <summary>The lines that most matches fit, or <see langword="null"/> if there are too few matches to tell.</summary>
    public static EpipolarGeometry? Fit(SeedMatches seeds, int width, int height)
    {
        int count = Math.Min(seeds.Matched.Length, MostMatches);
        if (count < LeastMatches)
        {
            return null;
        }

        Vector4[] matches =
        [
            .. Enumerable.Range(0, count).Select(i => seeds.Matched[(long)i * seeds.Matched.Length / count])
                .Select(seed => Vector4.Create(seeds.PositionOf(seed), seeds.Flow[seed].X, seeds.Flow[seed].Y)),
        ];
        (Vector4 normal, float offset) = FitParallelLines(matches);
        var along = new Vector2(normal.W, -normal.Z);
        var geometry = new EpipolarGeometry(width, height, along.X < 0 ? -along : along);
        float[] misses = Array.ConvertAll(matches, match => Vector4.Dot(normal, match) - offset);
        foreach (float scale in (ReadOnlySpan<float>)[2, 2, 1.5f, 1, 1, 0.7f])
        {
            geometry.Refit(matches, misses, scale * Tolerance);
            misses = Array.ConvertAll(matches, match => geometry.Miss(match.AsVector2(), new(match.Z, match.W)));
        }

        return geometry;
    }

    public bool Fits(Vector2 position, Vector2 flow) => Math.Abs(Miss(position, flow)) <= Tolerance;

    /// <summary>Where a point of A, or of B, lies in the rectified pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector2 Rectify(Vector2 point, bool isInA)
    {
        Vector2 turned = Turn(point);
        return new(turned.X, turned.Y + Lift(turned / _radius, isInA));
    }

    /// <summary>The inverse of <see cref="Rectify"/>, by fixed-point iteration.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector2 Restore(Vector2 rectified, bool isInA)
    {
        const int MostSteps = 12;
        const float Settled = 0.02f;
        (float y, float previous) = (rectified.Y, float.MaxValue);
        for (int step = 0; step < MostSteps && Math.Abs(y - previous) > Settled; step++)
        {
            (y, previous) = (rectified.Y - Lift(new Vector2(rectified.X, y) / _radius, isInA), y);
        }

        return Math.Abs(y - previous) <= Settled
            ? _centre + _along * rectified.X + new Vector2(-_along.Y, _along.X) * y
            : Vector2.NaN;
    }

    /// <summary>
    /// RANSAC for the affine epipolar constraint: the hyperplane normal · (x, y, u, v) = offset, with a unit normal in (u, v).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Vector4 Normal, float Offset) FitParallelLines(Vector4[] matches)
    {
        var random = new SplitMix64(0);
        (Vector4 best, float bestOffset, float least) = (Vector4.UnitW, 0, float.MaxValue);
        for (int trial = 0; trial < Trials; trial++)
        {
            Vector4 Draw() => matches[random.Next(matches.Length)];
            Vector4 first = Draw(), normal = Orthogonal(Draw() - first, Draw() - first, Draw() - first);
            normal /= new Vector2(normal.Z, normal.W).Length();
            (float offset, float cost) = (Vector4.Dot(normal, first), 0);
            foreach (Vector4 match in matches)
            {
                cost += Math.Min(Math.Abs(Vector4.Dot(normal, match) - offset), 2 * Tolerance);
            }

            if (cost < least)
            {
                (best, bestOffset, least) = (normal, offset, cost);
            }
        }

        return (best, bestOffset);
    }

    /// <summary>The cross product in four dimensions.</summary>
    private static Vector4 Orthogonal(Vector4 a, Vector4 b, Vector4 c)
    {
        float Minor(Vector4 unit) => Matrix4x4.Create(unit, a, b, c).GetDeterminant();
        return new(Minor(Vector4.UnitX), Minor(Vector4.UnitY), Minor(Vector4.UnitZ), Minor(Vector4.UnitW));
    }

    /// <summary>Solves a symmetric, positive definite system, whose last column is its right side, by elimination.</summary>
    private static void Eliminate(double[,] system, float[] solution)
    {
        for (int pivot = 0; pivot < Terms; pivot++)
        {
            for (int row = 0; row < Terms; row++)
            {
                double factor = row == pivot ? 0 : system[row, pivot] / system[pivot, pivot];
                for (int column = pivot; column <= Terms; column++)
                {
                    system[row, column] -= factor * system[pivot, column];
                }
            }
        }

        for (int term = 0; term < Terms; term++)
        {
            solution[term] = (float)(system[term, Terms] / system[term, term]);
        }
    }

    /// <summary>One round of least squares, in which matches count less the further they missed the last fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refit(Vector4[] matches, float[] misses, float scale)
    {
        // Terms that the matches leave open stay near zero.
        const double Ridge = 1e-2;
        double[,] system = new double[Terms, Terms + 1];
        for (int i = 0; i < matches.Length; i++)
        {
            Vector2 from = matches[i].AsVector2(), p = Turn(from) / _radius;
            Vector2 q = Turn(from + new Vector2(matches[i].Z, matches[i].W)) / _radius;
            ReadOnlySpan<float> row =
            [
                1, p.X, p.Y, p.X * p.X, p.X * p.Y, p.Y * p.Y, p.X * p.X * p.X, p.X * p.X * p.Y, p.X * p.Y * p.Y, p.Y * p.Y * p.Y,
                q.X - p.X, q.X * q.Y - p.X * p.Y, q.X * q.X - p.X * p.X, (q.Y - p.Y) * _radius,
            ];
            double fit = 1 / (1 + misses[i] * misses[i] / (scale * scale));
            for (int j = 0; j < Terms; j++)
            {
                for (int k = 0; k <= Terms; k++)
                {
                    system[j, k] += fit * fit * row[j] * row[k];
                }
            }
        }

        for (int term = 0; term < Terms; term++)
        {
            system[term, term] += Ridge;
        }

        Eliminate(system, _coefficients);
    }

    private float Miss(Vector2 position, Vector2 flow) =>
        Rectify(position + flow, isInA: false).Y - Rectify(position, isInA: true).Y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector2 Turn(Vector2 point) => new(Vector2.Dot(_along, point - _centre), Vector2.Cross(_along, point - _centre));

    /// <summary>g − h for A, and −h for B, in pixels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Lift(Vector2 point, bool isInA)
    {
        (float x, float y, float[] c) = (point.X, point.Y, _coefficients);
        float h = x * (c[TermsOfG] + c[TermsOfG + 1] * y + c[TermsOfG + 2] * x);
        return isInA
            ? c[0] + x * (c[1] + x * (c[3] + c[6] * x + c[7] * y) + y * (c[4] + c[8] * y))
                + y * (c[2] + y * (c[5] + c[9] * y)) - h
            : -h;
    }
}
