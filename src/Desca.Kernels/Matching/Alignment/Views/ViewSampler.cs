using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Desca;

/// <summary>Reads the rows of a view from one level of a pyramid, bilinearly and four pixels at a time.</summary>
/// <param name="image">The level, at least 2×2. Beyond its edges, they are repeated.</param>
/// <param name="coverage">The share of each of its pixels that holds data, unless all do.</param>
/// <param name="toImage">Takes a pixel of the view to the level.</param>
/// <param name="extent">The size of the picture in the level, whose last pixels may lie partly outside it.</param>
/// <param name="fadeWidth">The distance from that edge, in pixels of the level, at which the weights reach 1.</param>
internal sealed unsafe class ViewSampler(
    GrayImage image, GrayImage? coverage, Homography toImage, Vector2 extent, float fadeWidth)
{
    private const int Lanes = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadRow(int y, Span<float> values, Span<float> weights)
    {
        Homography h = toImage * Homography.Translation(0, y);
        Vector128<float> stepU = All(h.M11), stepV = All(h.M21), stepW = All(h.M31);
        Vector128<float> startU = All(h.M13), startV = All(h.M23), startW = All(h.M33);
        Vector128<float> zero = default, half = All(0.5), one = All(1), fade = All(1 / fadeWidth);
        Vector128<float> right = All(extent.X - 0.5), bottom = All(extent.Y - 0.5);
        Vector128<float> lastU = All(image.Width - 1), lastV = All(image.Height - 1);
        Vector128<uint> lastColumn = Vector128.Create((uint)image.Width - 2), lastRow = Vector128.Create((uint)image.Height - 2);
        int width = image.Width;
        fixed (float* pixels = image.Pixels, shares = coverage is null ? default : coverage.Pixels)
        {
            for (int next = 0; next < values.Length; next += Lanes)
            {
                // The last four overlap those before them.
                int first = Math.Min(next, values.Length - Lanes);
                Vector128<float> x = Vector128.Create((float)first) + Vector128<float>.Indices, w = startW + x * stepW;
                Vector128<float> isInFront = Vector128.GreaterThan(w, zero);
                Vector128<float> u = (startU + x * stepU) / w & isInFront, v = (startV + x * stepV) / w & isInFront;
                Vector128<float> inside = Vector128.MinNative(
                    Vector128.MinNative(u, v) + half, Vector128.MinNative(right - u, bottom - v));
                Vector128<float> weight = Vector128.ClampNative(inside * fade, zero, one) & isInFront;

                (u, v) = (Vector128.ClampNative(u, zero, lastU), Vector128.ClampNative(v, zero, lastV));
                Vector128<int> column = Vector128.Min(Vector128.ConvertToInt32Native(u).AsUInt32(), lastColumn).AsInt32();
                Vector128<int> row = Vector128.Min(Vector128.ConvertToInt32Native(v).AsUInt32(), lastRow).AsInt32();
                Vector128<int> index = row * width + column;
                (u, v) = (u - Vector128.ConvertToSingle(column), v - Vector128.ConvertToSingle(row));
                Bilinear(pixels, index, width, u, v).CopyTo(values[first..]);
                if (shares is not null)
                {
                    // Squared, so that the weight has mostly faded by the rim of a hole.
                    Vector128<float> share = Bilinear(shares, index, width, u, v);
                    weight *= share * share;
                }

                weight.CopyTo(weights[first..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> All(double value) => Vector128.Create((float)value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Bilinear(
        float* pixels, Vector128<int> index, nint width, Vector128<float> x, Vector128<float> y)
    {
        float* a = pixels + index[0], b = pixels + index[1], c = pixels + index[2], d = pixels + index[3];
        Vector128<float> above = Between(Vector128.Create(*a, *b, *c, *d), Vector128.Create(a[1], b[1], c[1], d[1]), x);
        Vector128<float> below = Between(
            Vector128.Create(a[width], b[width], c[width], d[width]),
            Vector128.Create(a[width + 1], b[width + 1], c[width + 1], d[width + 1]),
            x);
        return Between(above, below, y);
    }

    /// <summary>Exact where both are equal, unlike the library's, so that a flat area gets no texture from rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Between(Vector128<float> a, Vector128<float> b, Vector128<float> share) =>
        a + share * (b - a);
}
