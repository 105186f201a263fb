namespace Desca;

/// <summary>A homography as nine numbers, row by row, which is how columns and saved models hold it.</summary>
internal static class MatrixValues
{
    public static double[] Of(Homography map) =>
        [map.M11, map.M12, map.M13, map.M21, map.M22, map.M23, map.M31, map.M32, map.M33];

    /// <summary>Null unless there are nine values.</summary>
    public static Homography? ToHomography(double[] values) =>
        values is [var m11, var m12, var m13, var m21, var m22, var m23, var m31, var m32, var m33]
            ? new Homography(m11, m12, m13, m21, m22, m23, m31, m32, m33)
            : null;
}
