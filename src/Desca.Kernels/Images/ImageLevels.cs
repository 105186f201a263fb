using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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
        var totals = new Totals();
        ReadOnlySpan<Vector128<float>> vectors = MemoryMarshal.Cast<float, Vector128<float>>(pixels);
        foreach (Vector128<float> vector in vectors)
        {
            totals.Add(vector);
        }

        foreach (float pixel in pixels[(vectors.Length * Vector128<float>.Count)..])
        {
            totals.Add(Vector128.Create(pixel, float.NaN, float.NaN, float.NaN));
        }

        float largest = Greatest(totals.LargestOrdinary) > 0 ? Greatest(totals.LargestOrdinary) : Greatest(totals.Largest);
        int exponent = largest > 0 ? Math.Clamp(MathF.ILogB(largest), -126, 126) : 0;
        return new((float)(Vector128.Sum(totals.Sum) / Math.Max(Vector128.Sum(totals.Count), 1)), MathF.ScaleB(1, -exponent));
    }

    /// <summary>A pixel in the units of the scaled image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Scale(float pixel) =>
        float.ClampNative((float.IsFinite(pixel) ? pixel : NoDataFill) * UnitScale, -Ceiling, Ceiling);

    /// <summary>Brings <paramref name="pixels"/> into the units of the scaled image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scale(Span<float> pixels)
    {
        Vector128<float> fill = Vector128.Create(NoDataFill), ceiling = Vector128.Create(Ceiling);
        Span<Vector128<float>> vectors = MemoryMarshal.Cast<float, Vector128<float>>(pixels);
        foreach (ref Vector128<float> vector in vectors)
        {
            Vector128<float> filled = Vector128.ConditionalSelect(Vector128.IsFinite(vector), vector, fill);
            vector = Vector128.ClampNative(filled * UnitScale, -ceiling, ceiling);
        }

        foreach (ref float pixel in pixels[(vectors.Length * Vector128<float>.Count)..])
        {
            pixel = Scale(pixel);
        }
    }

    /// <summary>A squared intensity in the units of the scaled image, kept positive and finite.</summary>
    public float ScaleSquared(double value) => (float)Math.Clamp(value * UnitScale * UnitScale, 1e-30, 1e30);

    private static float Greatest(Vector128<float> lanes) => Math.Max(Math.Max(lanes[0], lanes[1]), Math.Max(lanes[2], lanes[3]));

    /// <summary>Running totals of the finite pixels, lane by lane.</summary>
    private struct Totals
    {
        public Vector128<double> Sum;
        public Vector128<int> Count;
        public Vector128<float> Largest;
        public Vector128<float> LargestOrdinary;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector128<float> pixels)
        {
            // A lane of a mask is −1 as an integer where it holds.
            Vector128<float> isFinite = Vector128.IsFinite(pixels), finite = pixels & isFinite, size = Vector128.Abs(finite);
            Sum += Vector128.WidenLower(finite) + Vector128.WidenUpper(finite);
            Count -= isFinite.AsInt32();
            Largest = Vector128.MaxNative(Largest, size);
            LargestOrdinary = Vector128.MaxNative(LargestOrdinary, size & Vector128.LessThan(size, Vector128.Create(Marker)));
        }
    }
}
