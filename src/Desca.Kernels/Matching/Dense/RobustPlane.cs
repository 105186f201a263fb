using System.Numerics;

namespace Desca;

/// <summary>
/// Fits value = plane · (x, y, 1) to samples of which many are wrong, with x and y from −1 to 1 across the image.
/// </summary>
internal static class RobustPlane
{
    public static Vector3 Centred(Vector2 position, int width, int height) =>
        new(2 * position.X / width - 1, 2 * position.Y / height - 1, 1);

    /// <summary>
    /// Iteratively reweighted least squares from the median, with one round for each of a shrinking list of scales.
    /// </summary>
    public static Vector3 Fit((Vector3 Position, float Value)[] samples, ReadOnlySpan<float> scales)
    {
        var plane = new Vector3(0, 0, samples.Select(sample => sample.Value).Order().ElementAtOrDefault(samples.Length / 2));
        foreach (float scale in scales)
        {
            // The small start keeps the slopes at zero where the samples lie on one line.
            (Matrix4x4 normal, Vector3 target) = (Matrix4x4.Identity * 0.1f, default);
            foreach ((Vector3 position, float value) in samples)
            {
                float miss = (Vector3.Dot(plane, position) - value) / scale;
                Vector3 weighted = position / ((1 + miss * miss) * (1 + miss * miss));
                var row = new Vector4(weighted, 0);
                normal += Matrix4x4.Create(row * position.X, row * position.Y, row, default);
                target += weighted * value;
            }

            plane = Matrix4x4.Invert(normal, out Matrix4x4 inverse) ? Vector3.TransformNormal(target, inverse) : plane;
        }

        return plane;
    }
}
