using System.Numerics;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>Fits transforms from B to A to matches, many of which are wrong.</summary>
internal static class TransformFit
{
    private const int MostTrials = 10_000;

    /// <summary>RANSAC: the transform with the most support, among the start and those through a few matches at a time.</summary>
    /// <param name="matches">The matches.</param>
    /// <param name="model">What may vary.</param>
    /// <param name="start">The best transform so far, which a better one must stay similar to.</param>
    /// <param name="tolerance">The distance from which a match gives no support.</param>
    public static Homography Search(PointMatch[] matches, AlignmentModel model, Homography start, double tolerance)
    {
        var random = new SplitMix64(0);
        Homography best = Refine(matches, model, start, tolerance);
        double most = Support(best, matches, tolerance), mostUnrefined = 0;

        // Enough trials to expect many pairs of right matches, at the share of them seen so far.
        for (int trial = 0; matches.Length > 0 && trial < Math.Min(MostTrials, 50 * Math.Pow(matches.Length / most, 2)); trial++)
        {
            PointMatch Any() => matches[random.Next(matches.Length)];
            Homography candidate = model == AlignmentModel.Translation ? ShiftThrough(Any(), start)
                : trial % 2 == 0 ? TurnThrough(Any(), Any(), start)
                : AffineThrough(Any(), Any(), Any());
            if (IsSimilar(candidate, start) && Support(candidate, matches, 1.5 * tolerance) is double support
                && support > mostUnrefined)
            {
                mostUnrefined = support;
                candidate = Refine(matches, model, Refine(matches, model, candidate, 2 * tolerance), tolerance);
                if (IsSimilar(candidate, start) && Support(candidate, matches, tolerance) is double refined && refined > most)
                {
                    (best, most) = (candidate, refined);
                }
            }
        }

        return best;
    }

    /// <summary>Least squares, reweighted by Tukey's biweight.</summary>
    public static Homography Refine(
        PointMatch[] matches, AlignmentModel model, Homography transform, double tolerance, int rounds = 4)
    {
        for (int round = 0; round < rounds && matches.Length > 0; round++)
        {
            transform = Step(matches, model, transform, tolerance);
        }

        return transform;
    }

    /// <summary>The number of matches that agree, each counting less the farther it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Support(Homography transform, PointMatch[] matches, double tolerance)
    {
        double support = 0;
        foreach (PointMatch match in matches)
        {
            support += Closeness(transform, match, tolerance);
        }

        return support;
    }

    private static double Closeness(in Homography transform, PointMatch match, double tolerance) =>
        1 - Consensus.SquaredError(transform, match) / (tolerance * tolerance) is > 0 and double closeness ? closeness : 0;

    /// <summary>
    /// One Gauss–Newton step for a small map after the transform, in coordinates that keep the equations well scaled.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Homography Step(PointMatch[] matches, AlignmentModel model, Homography transform, double tolerance)
    {
        int count = model switch { AlignmentModel.Translation => 2, AlignmentModel.Affine => 6, _ => 8 };
        Vector2 low = new(float.MaxValue), high = -low;
        foreach (PointMatch match in matches)
        {
            (low, high) = (Vector2.Min(low, match.A), Vector2.Max(high, match.A));
        }

        Vector2 centre = (low + high) / 2;
        float size = Vector2.Distance(low, high) / 2 + 1;
        double[,] equations = new double[count, count + 1];
        foreach (PointMatch match in matches)
        {
            if (Closeness(transform, match, tolerance) is > 0 and double closeness)
            {
                Vector2 p = (transform.Apply(match.B) - centre) / size, miss = (match.A - centre) / size - p;
                Accumulate(equations, [1, 0, p.X, p.Y, 0, 0, -p.X * p.X, -p.X * p.Y], miss.X, closeness * closeness);
                Accumulate(equations, [0, 1, 0, 0, p.X, p.Y, -p.X * p.Y, -p.Y * p.Y], miss.Y, closeness * closeness);
            }
        }

        double[] d = [.. Solve(equations), .. new double[8 - count]];
        if (model == AlignmentModel.Translation)
        {
            return Homography.Translation(d[0] * size, d[1] * size) * transform;
        }

        var fromUnit = new Homography(size, 0, centre.X, 0, size, centre.Y, 0, 0, 1);
        var step = new Homography(1 + d[2], d[3], d[0], d[4], 1 + d[5], d[1], d[6], d[7], 1);
        return (fromUnit * step * fromUnit.Invert() * transform).Normalised();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate(double[,] equations, ReadOnlySpan<float> gradient, double miss, double weight)
    {
        int count = equations.GetLength(0);
        for (int i = 0; i < count; i++)
        {
            equations[i, count] += weight * gradient[i] * miss;
            for (int j = 0; j < count; j++)
            {
                equations[i, j] += weight * gradient[i] * gradient[j];
            }
        }
    }

    /// <summary>
    /// Gauss–Jordan elimination. The damping leaves alone what the matches do not determine, and saves pivoting.
    /// </summary>
    private static double[] Solve(double[,] equations)
    {
        int count = equations.GetLength(0);
        for (int i = 0; i < count; i++)
        {
            equations[i, i] += 0.01;
            for (int row = 0; row < count; row++)
            {
                double factor = row == i ? 0 : equations[row, i] / equations[i, i];
                for (int column = i; column <= count; column++)
                {
                    equations[row, column] -= factor * equations[i, column];
                }
            }
        }

        return [.. Enumerable.Range(0, count).Select(i => equations[i, count] / equations[i, i])];
    }

    private static Homography ShiftThrough(PointMatch match, Homography start)
    {
        Vector2 shift = match.A - start.Apply(match.B);
        return Homography.Translation(shift.X, shift.Y) * start;
    }

    /// <summary>The start, followed by the turn, scale and shift that fit two matches.</summary>
    private static Homography TurnThrough(PointMatch first, PointMatch second, Homography start)
    {
        Vector2 from = start.Apply(second.B) - start.Apply(first.B), to = second.A - first.A;
        Complex turn = new Complex(to.X, to.Y) / new Complex(from.X, from.Y);
        return ShiftThrough(first, new Homography(turn.Real, -turn.Imaginary, 0, turn.Imaginary, turn.Real, 0, 0, 0, 1) * start);
    }

    /// <summary>The affine map through three matches, or NaN if they lie on a line.</summary>
    private static Homography AffineThrough(PointMatch p, PointMatch q, PointMatch r)
    {
        static Matrix3x2 FromUnitTriangle(Vector2 a, Vector2 b, Vector2 c) => Matrix3x2.Create(b - a, c - a, a);
        _ = Matrix3x2.Invert(FromUnitTriangle(p.B, q.B, r.B), out Matrix3x2 toUnitTriangle);
        Matrix3x2 m = toUnitTriangle * FromUnitTriangle(p.A, q.A, r.A);
        return new(m.M11, m.M21, m.M31, m.M12, m.M22, m.M32, 0, 0, 1);
    }

    /// <summary>Descriptors match only within a modest turn and scale, so a transform far from the start's is chance.</summary>
    private static bool IsSimilar(Homography a, Homography b)
    {
        static double Squares(double p, double q, double r, double s) => p * p + q * q + r * r + s * s;
        return Squares(a.M11 - b.M11, a.M12 - b.M12, a.M21 - b.M21, a.M22 - b.M22) <= 0.05 * Squares(b.M11, b.M12, b.M21, b.M22);
    }
}
