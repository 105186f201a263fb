using System.Numerics;

namespace Desca;

/// <summary>A 3×3 matrix that acts on the column (x, y, 1). Pixel centres lie on the integers from 0.</summary>
/// <remarks>Translations and affine maps are the homographies whose last row is (0, 0, 1).</remarks>
public readonly record struct Homography(
    double M11, double M12, double M13,
    double M21, double M22, double M23,
    double M31, double M32, double M33)
{
    /// <summary>The map that moves nothing.</summary>
    public static Homography Identity => Translation(0, 0);

    private double Determinant => M11 * (M22 * M33 - M23 * M32) - M12 * (M21 * M33 - M23 * M31) + M13 * (M21 * M32 - M22 * M31);

    /// <summary>The map that adds (<paramref name="x"/>, <paramref name="y"/>).</summary>
    public static Homography Translation(double x, double y) => new(1, 0, x, 0, 1, y, 0, 0, 1);

    /// <summary>The map that applies <paramref name="b"/> first and <paramref name="a"/> second.</summary>
    public static Homography operator *(Homography a, Homography b) => new(
        a.M11 * b.M11 + a.M12 * b.M21 + a.M13 * b.M31,
        a.M11 * b.M12 + a.M12 * b.M22 + a.M13 * b.M32,
        a.M11 * b.M13 + a.M12 * b.M23 + a.M13 * b.M33,
        a.M21 * b.M11 + a.M22 * b.M21 + a.M23 * b.M31,
        a.M21 * b.M12 + a.M22 * b.M22 + a.M23 * b.M32,
        a.M21 * b.M13 + a.M22 * b.M23 + a.M23 * b.M33,
        a.M31 * b.M11 + a.M32 * b.M21 + a.M33 * b.M31,
        a.M31 * b.M12 + a.M32 * b.M22 + a.M33 * b.M32,
        a.M31 * b.M13 + a.M32 * b.M23 + a.M33 * b.M33);

    /// <summary>Where the map takes <paramref name="point"/>.</summary>
    public Vector2 Apply(Vector2 point)
    {
        double w = M31 * point.X + M32 * point.Y + M33;
        return new((float)((M11 * point.X + M12 * point.Y + M13) / w), (float)((M21 * point.X + M22 * point.Y + M23) / w));
    }

    /// <summary>The map that undoes this one.</summary>
    /// <exception cref="InvalidOperationException">The matrix is singular.</exception>
    public Homography Invert()
    {
        double s = 1 / Determinant;
        if (!double.IsFinite(s))
        {
            throw new InvalidOperationException("The homography is singular, so it has no inverse.");
        }

        return new(
            s * (M22 * M33 - M23 * M32), s * (M13 * M32 - M12 * M33), s * (M12 * M23 - M13 * M22),
            s * (M23 * M31 - M21 * M33), s * (M11 * M33 - M13 * M31), s * (M13 * M21 - M11 * M23),
            s * (M21 * M32 - M22 * M31), s * (M12 * M31 - M11 * M32), s * (M11 * M22 - M12 * M21));
    }

    /// <summary>The image as this map moves it, on a new grid of pixels. Those that it does not reach are NaN.</summary>
    public GrayImage Warp(GrayImage image, int width, int height) => Resampling.Warp(image, width, height, Invert().Apply);

    /// <summary>The same map with 1 in its last corner.</summary>
    internal Homography Normalised() =>
        new(M11 / M33, M12 / M33, M13 / M33, M21 / M33, M22 / M33, M23 / M33, M31 / M33, M32 / M33, 1);

    /// <summary>The factor by which the map lengthens things around <paramref name="point"/>.</summary>
    internal double ScaleAt(Vector2 point) => Math.Sqrt(Math.Abs(Determinant / Math.Pow(M31 * point.X + M32 * point.Y + M33, 3)));
}
