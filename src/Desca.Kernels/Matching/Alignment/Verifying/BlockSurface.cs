using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Desca;

/// <summary>How well one block of a view of A correlates with a view of B, for each small shift.</summary>
internal sealed class BlockSurface
{
    /// <summary>The largest shift: a row of the surface then fits one vector.</summary>
    public const int Radius = 3;

    private const int Side = 2 * Radius + 1;

    /// <summary>Zeros around the surface, so that the spline can be read anywhere near it without checks.</summary>
    private const int Rim = 3, Pitch = Side + 2 * Rim + 1;

    private readonly float[] _values = new float[Pitch * (Side + 2 * Rim)];

    /// <summary>Correlates a square of each plane. It must lie more than <see cref="Radius"/> inside the planes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe BlockSurface(float[][] a, float[][] b, int width, int left, int top, int side)
    {
        Centre = new Vector2(left, top) + new Vector2((side - 1) / 2f);
        Vector256<float> s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default;
        for (int plane = 0; plane < a.Length; plane++)
        {
            fixed (float* first = a[plane], second = b[plane])
            {
                for (nint y = top, row = width; y < top + side; y++)
                {
                    float* p = first + y * row + left, q = second + (y - Radius) * row + left - Radius, r = q + 4 * row;
                    for (float* end = p + side; p < end; p++, q++, r++)
                    {
                        var value = Vector256.Create(*p);
                        s0 = Vector256.MultiplyAddEstimate(value, Vector256.Load(q), s0);
                        s1 = Vector256.MultiplyAddEstimate(value, Vector256.Load(q + row), s1);
                        s2 = Vector256.MultiplyAddEstimate(value, Vector256.Load(q + 2 * row), s2);
                        s3 = Vector256.MultiplyAddEstimate(value, Vector256.Load(r - row), s3);
                        s4 = Vector256.MultiplyAddEstimate(value, Vector256.Load(r), s4);
                        s5 = Vector256.MultiplyAddEstimate(value, Vector256.Load(r + row), s5);
                        s6 = Vector256.MultiplyAddEstimate(value, Vector256.Load(r + 2 * row), s6);
                    }
                }
            }
        }

        ReadOnlySpan<Vector256<float>> rows = [s0, s1, s2, s3, s4, s5, s6];
        for (int y = 0; y < Side; y++)
        {
            Vector256<float> row = rows[y].WithElement(Side, 0);
            row.CopyTo(_values, (y + Rim) * Pitch + Rim);
            MeanSquare += Vector256.Dot(row, row) / (Side * Side);
        }
    }

    /// <summary>The middle of the block, in the view.</summary>
    public Vector2 Centre { get; }

    /// <summary>How large the correlation is at an arbitrary shift, squared.</summary>
    public float MeanSquare { get; }

    /// <summary>The shift with the highest correlation.</summary>
    public Vector2 Peak()
    {
        // The surface's zero rim is higher than a block that correlates nowhere, and lies too far out to count as a match.
        int best = Math.Clamp(TensorPrimitives.IndexOfMax<float>(_values), Pitch, _values.Length - Pitch - 1);
        return new(
            best % Pitch - Rim - Radius + SubPixel.Offset(-_values[best - 1], -_values[best], -_values[best + 1]),
            best / Pitch - Rim - Radius + SubPixel.Offset(-_values[best - Pitch], -_values[best], -_values[best + Pitch]));
    }

    /// <summary>The surface as a cubic B-spline, which is smooth and favours no fraction of a pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SurfacePoint At(Vector2 shift)
    {
        if (!(Math.Abs(shift.X) < Radius + 1.9f && Math.Abs(shift.Y) < Radius + 1.9f))
        {
            return default;
        }

        Vector2 whole = new(MathF.Floor(shift.X), MathF.Floor(shift.Y));
        Spline across = new(shift.X - whole.X), down = new(shift.Y - whole.Y);
        int first = ((int)whole.Y + Radius + Rim - 1) * Pitch + (int)whole.X + Radius + Rim - 1;
        ref float corner = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_values), first);
        Vector4 r0 = Vector4.LoadUnsafe(ref corner), r1 = Vector4.LoadUnsafe(ref corner, Pitch);
        Vector4 r2 = Vector4.LoadUnsafe(ref corner, 2 * Pitch), r3 = Vector4.LoadUnsafe(ref corner, 3 * Pitch);
        Vector4 level = Blend(down.Value), slope = Blend(down.Slope), bend = Blend(down.Bend);
        return new(
            Vector4.Dot(level, across.Value),
            new(Vector4.Dot(level, across.Slope), Vector4.Dot(slope, across.Value)),
            new(-Vector4.Dot(level, across.Bend), -Vector4.Dot(slope, across.Slope), -Vector4.Dot(bend, across.Value)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector4 Blend(Vector4 weights) => weights.X * r0 + weights.Y * r1 + weights.Z * r2 + weights.W * r3;
    }

    /// <summary>The mean to both sides of a shift. If one side was not measured, the other stands for it.</summary>
    public float Beside(Vector2 shift, Vector2 slide)
    {
        static bool IsMeasured(Vector2 place) => Math.Abs(place.X) <= Radius && Math.Abs(place.Y) <= Radius;
        (Vector2 ahead, Vector2 behind) = (shift + slide, shift - slide);
        return IsMeasured(ahead) == IsMeasured(behind)
            ? (At(ahead).Value + At(behind).Value) / 2
            : At(IsMeasured(ahead) ? ahead : behind).Value;
    }

    /// <summary>The weights of four samples for the spline and its two derivatives, at a fraction past the second.</summary>
    private readonly struct Spline(float t)
    {
        public Vector4 Value => (((Cubic * t + Square) * t + Linear) * t + new Vector4(1, 4, 1, 0)) * (1 / 6f);

        public Vector4 Slope => ((3 * t * Cubic + 2 * Square) * t + Linear) * (1 / 6f);

        public Vector4 Bend => t * Cubic + Square * (1 / 3f);

        private static Vector4 Cubic => new(-1, 3, -3, 1);

        private static Vector4 Square => new(3, -6, 3, 0);

        private static Vector4 Linear => new(-3, 0, 3, 0);
    }
}
