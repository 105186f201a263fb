using System.Numerics;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// Maps near the identity, by eight parameters: shift (2), turn, scale, shear (2) and perspective (2). Each is in pixels of
/// motion at <paramref name="Radius"/> from <paramref name="Centre"/>, which keeps the equations well scaled.
/// </summary>
internal readonly record struct SmallMotion(Vector2 Centre, float Radius)
{
    public const int MostParameters = 8;

    public static SmallMotion Around(IEnumerable<Vector2> points)
    {
        (Vector2 low, Vector2 high) = (new(float.MaxValue), new(float.MinValue));
        foreach (Vector2 point in points)
        {
            (low, high) = (Vector2.Min(low, point), Vector2.Max(high, point));
        }

        return new((low + high) / 2, Vector2.Distance(low, high) / 2 + 1);
    }

    /// <summary>How a point moves with each parameter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Derivatives(Vector2 point, Span<Vector2> motions)
    {
        Vector2 p = (point - Centre) / Radius;
        (motions[0], motions[1], motions[2], motions[3]) = (Vector2.UnitX, Vector2.UnitY, new(-p.Y, p.X), p);
        (motions[4], motions[5], motions[6], motions[7]) = (new(p.X, -p.Y), new(p.Y, p.X), -p.X * p, -p.Y * p);
    }

    /// <summary>The map for the first parameters, times <paramref name="factor"/>, with the others at zero.</summary>
    public Homography ToMap(ReadOnlySpan<double> parameters, double factor = 1)
    {
        Span<double> d = stackalloc double[MostParameters];
        for (int i = 0; i < parameters.Length; i++)
        {
            d[i] = factor * parameters[i] / Radius;
        }

        return Homography.Translation(Centre.X + d[0] * Radius, Centre.Y + d[1] * Radius)
            * Homography.Rotation(double.RadiansToDegrees(d[2])) * Homography.Scaling(Math.Exp(d[3]))
            * new Homography(1 + d[4], d[5], 0, d[5], 1 - d[4], 0, d[6] / Radius, d[7] / Radius, 1)
            * Homography.Translation(-Centre.X, -Centre.Y);
    }
}
