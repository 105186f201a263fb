using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>The two facts about a whole image that the kernels need.</summary>
/// <param name="NoDataFill">What stands in for a pixel without data: the mean of the others, or 0 if there are none.</param>
/// <param name="UnitScale">
/// A power of two that brings the largest pixel near 1. Multiplying by it rounds nothing, and keeps squares within range.
/// </param>
internal sealed record ImageLevels(float NoDataFill, float UnitScale)
{
    /// <summary>
    /// Files mark missing values with numbers like −3.4·10³⁸. Scaling by one would make all real pixels underflow.
    /// </summary>
    private const float Marker = 1e29f;

    /// <summary>The largest scaled pixel, whose square still leaves room to sum.</summary>
    private const float Ceiling = 1e15f;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ImageLevels Of(ReadOnlySpan<float> pixels)
    {
        (double sum, float largest, float largestOrdinary, int count) = (0, 0, 0, 0);
        foreach (float pixel in pixels)
        {
            if (float.IsFinite(pixel))
            {
                sum += pixel;
                largest = float.MaxNative(largest, Math.Abs(pixel));
                largestOrdinary = Math.Abs(pixel) < Marker ? float.MaxNative(largestOrdinary, Math.Abs(pixel)) : largestOrdinary;
                count++;
            }
        }

        largest = largestOrdinary > 0 ? largestOrdinary : largest;
        int exponent = largest > 0 ? Math.Clamp(MathF.ILogB(largest), -126, 126) : 0;
        return new((float)(sum / Math.Max(count, 1)), MathF.ScaleB(1, -exponent));
    }

    /// <summary>A pixel in the units of the scaled image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Scale(float pixel) =>
        float.ClampNative((float.IsFinite(pixel) ? pixel : NoDataFill) * UnitScale, -Ceiling, Ceiling);

    /// <summary>A squared intensity in the units of the scaled image, kept positive and finite.</summary>
    public float ScaleSquared(double value) => (float)Math.Clamp(value * UnitScale * UnitScale, 1e-30, 1e30);
}
