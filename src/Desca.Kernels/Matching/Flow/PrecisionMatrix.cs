using System.Numerics;

namespace Desca;

/// <summary>
/// An inverse covariance: how firmly a match is determined in each direction. Along an edge, hardly at all.
/// </summary>
internal readonly record struct PrecisionMatrix(float Xx, float Xy, float Yy)
{
    public static PrecisionMatrix Isotropic(float strength) => new(strength, 0, strength);

    public float Trace => Xx + Yy;

    public static PrecisionMatrix operator +(PrecisionMatrix a, PrecisionMatrix b) => new(a.Xx + b.Xx, a.Xy + b.Xy, a.Yy + b.Yy);

    public static PrecisionMatrix operator *(PrecisionMatrix a, float factor) => new(a.Xx * factor, a.Xy * factor, a.Yy * factor);

    public static Vector2 operator *(PrecisionMatrix a, Vector2 v) => new(a.Xx * v.X + a.Xy * v.Y, a.Xy * v.X + a.Yy * v.Y);

    /// <summary>The nearest matrix with no negative eigenvalue.</summary>
    public PrecisionMatrix WithoutNegatives()
    {
        float mean = Trace / 2, spread = mean - Least;
        return mean >= spread ? this
            : mean <= -spread ? default
            : (this + Isotropic(spread - mean)) * ((mean + spread) / (2 * spread));
    }

    public PrecisionMatrix Inverse => new PrecisionMatrix(Yy, -Xy, Xx) * (1 / (Xx * Yy - Xy * Xy));

    /// <summary>The precision in the direction that is known least: the smaller eigenvalue.</summary>
    public float Least => Trace / 2 - MathF.Sqrt((Xx - Yy) * (Xx - Yy) / 4 + Xy * Xy);
}
