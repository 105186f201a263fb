using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Desca;

/// <summary>The operations on vectors of bytes for which x64 has an instruction and <see cref="Vector"/> has no method.</summary>
internal static unsafe class ByteVectors
{
    /// <summary>The smaller of two costs, without the branch that the compiler would use in a loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Lesser(int a, int b) => b + ((a - b) & ((a - b) >> 31));

    /// <summary>The smallest lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte Least(Vector<byte> lanes) =>
        (byte)Least(Vector.Min(lanes, Vector.AsVectorByte(Vector.AsVectorUInt16(lanes) >> 8)).As<byte, ushort>());

    /// <summary>The smallest lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ushort Least(Vector<ushort> lanes) => Sse41.IsSupported && Vector<ushort>.Count == Vector256<ushort>.Count
        ? Sse41.MinHorizontal(Vector128.Min(lanes.AsVector256().GetLower(), lanes.AsVector256().GetUpper())).ToScalar()
        : SimdMath.Least(lanes);

    /// <summary>The sum of the absolute differences between two runs of 16 bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Distance(Vector128<byte> a, Vector128<byte> b) => (int)Vector128.Sum(PartialDistances(a, b));

    /// <summary>The same, spread over lanes that may be added to others before they are summed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<ulong> PartialDistances(Vector128<byte> a, Vector128<byte> b)
    {
        if (Sse2.IsSupported)
        {
            return Sse2.SumAbsoluteDifferences(a, b).AsUInt64();
        }

        (Vector128<ushort> low, Vector128<ushort> high) = Vector128.Widen(Vector128.Max(a, b) - Vector128.Min(a, b));
        return Vector128.CreateScalar((ulong)Vector128.Sum(low + high));
    }
}
