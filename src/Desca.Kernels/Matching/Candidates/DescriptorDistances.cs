using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Desca;

/// <summary>Squared distances from a few descriptors to a run of many, each of which is loaded once for all the few.</summary>
/// <remarks>Differences are squared, where a matrix product would lose the small distances to cancellation.</remarks>
internal static unsafe class DescriptorDistances
{
    /// <summary>Four descriptors against two at a time fill the sixteen vector registers that every processor has.</summary>
    public const int GroupSize = 4;

    /// <summary>Read from the right place, this is a vector of some ones and then zeros.</summary>
    private static ReadOnlySpan<float> Ramp =>
        [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    /// <param name="group">
    /// <see cref="GroupSize"/> descriptors, followed by <see cref="SimdMath.MaxLanes"/> finite values that do not count.
    /// </param>
    /// <param name="run">The many descriptors, followed by the same.</param>
    /// <param name="length">The number of values in a descriptor.</param>
    /// <param name="distances">Gets <see cref="GroupSize"/> values for each of the many.</param>
    public static void Compute(ReadOnlySpan<float> group, ReadOnlySpan<float> run, int length, Span<float> distances)
    {
        int count = distances.Length / GroupSize;
        fixed (float* few = group[..(GroupSize * length + SimdMath.MaxLanes)], many = run[..(count * length + SimdMath.MaxLanes)],
            ramp = Ramp, results = distances)
        {
            switch (SimdMath.BestLanes)
            {
                case 16: Compute<Simd512>(few, many, length, count, ramp, results); break;
                case 8: Compute<Simd256>(few, many, length, count, ramp, results); break;
                default: Compute<Simd128>(few, many, length, count, ramp, results); break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Compute<TV>(float* few, float* many, nint length, nint count, float* ramp, float* results)
        where TV : unmanaged, ISimd<TV>
    {
        nint whole = length / TV.Lanes * TV.Lanes;
        TV tailMask = TV.Load(ramp + SimdMath.MaxLanes - (length - whole));
        float* lanes = stackalloc float[SimdMath.MaxLanes];
        float* q0 = few, q1 = q0 + length, q2 = q1 + length, q3 = q2 + length;
        for (nint first = 0; first < count; first += 2)
        {
            nint second = Math.Min(first + 1, count - 1);
            float* a = many + first * length, b = many + second * length;
            Sums<TV> toA = default, toB = default;
            for (nint i = 0; i < whole; i += TV.Lanes)
            {
                TV v0 = TV.Load(q0 + i), v1 = TV.Load(q1 + i), v2 = TV.Load(q2 + i), v3 = TV.Load(q3 + i);
                toA.Add(TV.Load(a + i), v0, v1, v2, v3);
                toB.Add(TV.Load(b + i), v0, v1, v2, v3);
            }

            TV t0 = TV.Load(q0 + whole) * tailMask, t1 = TV.Load(q1 + whole) * tailMask;
            TV t2 = TV.Load(q2 + whole) * tailMask, t3 = TV.Load(q3 + whole) * tailMask;
            toA.Add(TV.Load(a + whole) * tailMask, t0, t1, t2, t3);
            toB.Add(TV.Load(b + whole) * tailMask, t0, t1, t2, t3);
            toA.Total(lanes).Store(results + first * GroupSize);
            toB.Total(lanes).Store(results + second * GroupSize);
        }
    }

    /// <summary>The squared differences between one descriptor and each of a group, summed lane by lane.</summary>
    private struct Sums<TV>
        where TV : unmanaged, ISimd<TV>
    {
        private TV _s0;
        private TV _s1;
        private TV _s2;
        private TV _s3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TV values, TV v0, TV v1, TV v2, TV v3)
        {
            TV d0 = v0 - values, d1 = v1 - values, d2 = v2 - values, d3 = v3 - values;
            _s0 = TV.MultiplyAdd(d0, d0, _s0);
            _s1 = TV.MultiplyAdd(d1, d1, _s1);
            _s2 = TV.MultiplyAdd(d2, d2, _s2);
            _s3 = TV.MultiplyAdd(d3, d3, _s3);
        }

        /// <summary>The four sums over all lanes. Zipping leaves a part of each, in order, in every four lanes.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector128<float> Total(float* lanes)
        {
            TV even = TV.ZipLow(_s0, _s2) + TV.ZipHigh(_s0, _s2), odd = TV.ZipLow(_s1, _s3) + TV.ZipHigh(_s1, _s3);
            TV.Store(TV.ZipLow(even, odd) + TV.ZipHigh(even, odd), lanes);
            Vector128<float> total = Vector128.Load(lanes);
            for (int lane = GroupSize; lane < TV.Lanes; lane += GroupSize)
            {
                total += Vector128.Load(lanes + lane);
            }

            return total;
        }
    }
}
