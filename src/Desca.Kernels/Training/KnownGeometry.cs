using System.Drawing;
using System.Numerics;

namespace Desca;

/// <summary>The true relation between two images, which tells right matches from wrong ones.</summary>
/// <param name="errorOf">How many pixels a match is off, or NaN or infinity if the truth is unknown at its first point.</param>
internal sealed class KnownGeometry(Func<Point, Point, float> errorOf)
{
    /// <summary>
    /// Reads a matrix from the second image to the first, row by row; or for each pixel of the first, its disparity or the x and
    /// y of its flow. The number of values tells which. The result is null if it fits none.
    /// </summary>
    public static KnownGeometry? Of(double[] values, Size firstSize)
    {
        int IndexOf(Point a) => a.Y * firstSize.Width + a.X;
        long pixels = (long)firstSize.Width * firstSize.Height;
        if (MatrixValues.ToHomography(values) is Homography secondToFirst)
        {
            return new((a, b) => Vector2.Distance(secondToFirst.Apply(new Vector2(b.X, b.Y)), new Vector2(a.X, a.Y)));
        }

        return values.Length == pixels ? OfMotion(a => new((float)-values[IndexOf(a)], 0))
            : values.Length == 2 * pixels ? OfMotion(a => new((float)values[2 * IndexOf(a)], (float)values[2 * IndexOf(a) + 1]))
            : null;
    }

    /// <summary>Whether the match is right within the tolerance, or null if that is unknown.</summary>
    public bool? IsRight(Point a, Point b, double tolerance) =>
        errorOf(a, b) is var error && float.IsFinite(error) ? error <= tolerance : null;

    private static KnownGeometry OfMotion(Func<Point, Vector2> motionAt) =>
        new((a, b) => Vector2.Distance(motionAt(a), new Vector2(b.X - a.X, b.Y - a.Y)));
}
