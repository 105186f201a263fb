using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Desca;

/// <summary>Functions built from the few that <see cref="ISimd{TSelf}"/> has.</summary>
internal static class SimdMath
{
    public const int MaxLanes = 16;
    public const float Log2E = 1.442695f;

    /// <summary>The widest vector that this processor runs well.</summary>
    public static int BestLanes =>
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? 16 : Vector256.IsHardwareAccelerated && Avx.IsSupported ? 8 : 4;

    /// <summary>2 to the power <paramref name="x"/> ≤ 0, to a relative error of 4·10⁻⁶.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Exp2<TV>(TV x)
        where TV : unmanaged, ISimd<TV>
    {
        // The limit keeps the square of the result a normal float.
        x = TV.Max(x, TV.All(-60));

        // Adding 1.5·2²³ rounds to an integer and leaves it, with the exponent's bias, in the lowest bits.
        TV rounder = TV.All(12582912 + 127);
        TV rounded = x + rounder;
        TV fraction = x - (rounded - rounder);

        // Taylor's series: the coefficients are (ln 2)ⁿ / n!.
        TV series = TV.MultiplyAdd(TV.All(0.0013333558f), fraction, TV.All(0.009618129f));
        series = TV.MultiplyAdd(series, fraction, TV.All(0.05550411f));
        series = TV.MultiplyAdd(series, fraction, TV.All(0.2402265f));
        series = TV.MultiplyAdd(series, fraction, TV.All(0.6931472f));
        series = TV.MultiplyAdd(series, fraction, TV.All(1));
        return series * TV.ShiftIntoExponent(rounded);
    }

    /// <summary>The smallest lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Least<T>(Vector<T> lanes)
    {
        Vector256<T> wide = Vector<T>.Count > Vector256<T>.Count
            ? Vector256.MinNative(lanes.AsVector512().GetLower(), lanes.AsVector512().GetUpper())
            : lanes.AsVector256();
        Vector128<T> least = Vector<T>.Count > Vector128<T>.Count
            ? Vector128.MinNative(wide.GetLower(), wide.GetUpper())
            : lanes.AsVector128();
        least = Vector128.MinNative(least, Vector128.Shuffle(least.AsInt32(), Vector128.Create(2, 3, 0, 1)).As<int, T>());
        least = Vector128.MinNative(least, Vector128.Shuffle(least.AsInt32(), Vector128.Create(1, 0, 3, 2)).As<int, T>());
        return (Unsafe.SizeOf<T>() == 2 ? Vector128.MinNative(least, (least.AsUInt32() >> 16).As<uint, T>()) : least).ToScalar();
    }

    public static int RoundUp(int value, int multiple) => CeilingDivide(value, multiple) * multiple;

    public static int CeilingDivide(int value, int divisor) => (int)(((long)value + divisor - 1) / divisor);
}
