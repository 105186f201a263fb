using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>The product of row-major matrices, for projecting descriptors and for comparing many with many.</summary>
internal static unsafe class MatrixProduct
{
    /// <summary>The number of columns of the right matrix and of the product must be a multiple of this.</summary>
    public const int ColumnMultiple = 2 * SimdMath.MaxLanes;

    /// <summary>product = left · right, where left has <paramref name="inner"/> columns and right as many rows.</summary>
    public static void Multiply(ReadOnlySpan<float> left, ReadOnlySpan<float> right, int inner, Span<float> product)
    {
        (int rows, int columns) = (left.Length / inner, right.Length / inner);
        ArgumentOutOfRangeException.ThrowIfNotEqual(columns % ColumnMultiple, 0);
        fixed (float* a = left, b = right, c = product[..(rows * columns)])
        {
            switch (SimdMath.BestLanes)
            {
                case 16: Multiply<Simd512>(a, b, c, rows, inner, columns); break;
                case 8: Multiply<Simd256>(a, b, c, rows, inner, columns); break;
                default: Multiply<Simd128>(a, b, c, rows, inner, columns); break;
            }
        }
    }

    /// <summary>
    /// The transpose of a matrix with rows of <paramref name="columns"/>, its own rows padded with zeros to
    /// <paramref name="pitch"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Transpose(ReadOnlySpan<float> matrix, int columns, int pitch)
    {
        float[] transposed = new float[columns * pitch];
        for (int row = 0; row < matrix.Length / columns; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                transposed[column * pitch + row] = matrix[row * columns + column];
            }
        }

        return transposed;
    }

    /// <summary>Blocks of four rows by two vectors stay in registers. A last, short block repeats its last row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply<TV>(float* a, float* b, float* c, nint rows, nint inner, nint columns)
        where TV : unmanaged, ISimd<TV>
    {
        for (nint column = 0; column < columns; column += 2 * TV.Lanes)
        {
            for (nint r0 = 0; r0 < rows; r0 += 4)
            {
                nint r1 = Math.Min(r0 + 1, rows - 1), r2 = Math.Min(r0 + 2, rows - 1), r3 = Math.Min(r0 + 3, rows - 1);
                float* a0 = a + r0 * inner, a1 = a + r1 * inner, a2 = a + r2 * inner, a3 = a + r3 * inner, right = b + column;
                Sums<TV> s0 = default, s1 = default, s2 = default, s3 = default;
                for (nint k = 0; k < inner; k++, right += columns)
                {
                    TV low = TV.Load(right), high = TV.Load(right + TV.Lanes);
                    s0.Add(TV.All(a0[k]), low, high);
                    s1.Add(TV.All(a1[k]), low, high);
                    s2.Add(TV.All(a2[k]), low, high);
                    s3.Add(TV.All(a3[k]), low, high);
                }

                s0.Store(c + r0 * columns + column);
                s1.Store(c + r1 * columns + column);
                s2.Store(c + r2 * columns + column);
                s3.Store(c + r3 * columns + column);
            }
        }
    }

    private struct Sums<TV>
        where TV : unmanaged, ISimd<TV>
    {
        private TV _low;
        private TV _high;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TV factor, TV low, TV high)
        {
            TV.Accumulate(ref _low, factor, low);
            TV.Accumulate(ref _high, factor, high);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(float* destination)
        {
            TV.Store(_low, destination);
            TV.Store(_high, destination + TV.Lanes);
        }
    }
}
