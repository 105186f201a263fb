using System.Numerics;

namespace Desca;

/// <summary>
/// A symmetric 2×2 matrix that tells how firmly a match is pinned in each direction: along an edge, hardly at all.
/// </summary>
internal readonly record struct Evidence(float Xx, float Xy, float Yy)
{
    public static Evidence Isotropic(float strength) => new(strength, 0, strength);

    public float Trace => Xx + Yy;

    public static Evidence operator +(Evidence a, Evidence b) => new(a.Xx + b.Xx, a.Xy + b.Xy, a.Yy + b.Yy);

    public static Evidence operator *(Evidence a, float factor) => new(a.Xx * factor, a.Xy * factor, a.Yy * factor);

    public static Vector2 operator *(Evidence a, Vector2 v) => new(a.Xx * v.X + a.Xy * v.Y, a.Xy * v.X + a.Yy * v.Y);

    /// <summary>The x for which this · x = <paramref name="v"/>.</summary>
    public Vector2 Solve(Vector2 v) => new Evidence(Yy, -Xy, Xx) * v / (Xx * Yy - Xy * Xy);

    /// <summary>The nearest matrix with no negative eigenvalue.</summary>
    public Evidence WithoutNegatives()
    {
        float mean = Trace / 2, spread = float.Hypot((Xx - Yy) / 2, Xy);
        return mean >= spread ? this
            : mean <= -spread ? default
            : (this + Isotropic(spread - mean)) * ((mean + spread) / (2 * spread));
    }
}
