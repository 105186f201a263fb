using System.Drawing;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>
/// How far below its row each part of the right view lies, as a plane. That covers a rig whose cameras differ a little in pitch,
/// roll or focal length. It is fitted to a few hundred windows that are searched in two dimensions.
/// </summary>
/// <param name="Plane">The offset is Plane · (x, y, 1), with x and y from −1 to 1 across the image.</param>
internal readonly record struct VerticalOffset(Vector3 Plane)
{
    /// <summary>The largest offset that is found, in pixels.</summary>
    public const int Reach = 3;

    /// <summary>Resampling a view would do more harm than an offset below this.</summary>
    private const float Negligible = 0.05f;

    private const int WindowWidth = 8, WindowRows = 3, RowSpacing = 2;
    private const int PixelsPerProbe = 1000, LeastProbes = 40, MostProbes = 400;

    /// <summary>A match counts if it costs at most this share of the mean over its search.</summary>
    private const float ClearShare = 0.7f;

    /// <summary>The fit is believed if so many matches, and half of all, lie within <see cref="Tolerance"/> of it.</summary>
    private const int LeastSupport = 12;
    private const float Tolerance = 0.5f;

    public bool Matters => Vector3.Dot(Vector3.Abs(Plane), Vector3.One) > Negligible;

    /// <summary>The offset of a pair, or none if its matches do not agree on one.</summary>
    public static VerticalOffset Find(PixelFeatures left, PixelFeatures right, int firstDisparity, int labels, Job job)
    {
        const int Rim = Reach + 1;
        var room = new Size(left.Width - WindowWidth, left.Height - (WindowRows - 1) * RowSpacing - 2 * Rim);
        if (room.Width <= 0 || room.Height <= 0)
        {
            return default;
        }

        var random = new SplitMix64(0);
        Point[] probes =
        [
            .. Enumerable.Range(0, Math.Clamp(left.Width * left.Height / PixelsPerProbe, LeastProbes, MostProbes))
                .Select(_ => new Point(random.Next(room.Width), Rim + random.Next(room.Height))),
        ];
        float[] offsets = new float[probes.Length];
        job.For(probes.Length, i => offsets[i] = Search(left, right, probes[i], firstDisparity, labels));
        return Fit(
        [
            .. probes.Select((p, i) =>
                (Position: RobustPlane.Centred(new(p.X, p.Y), left.Width, left.Height), Offset: offsets[i]))
                .Where(match => float.IsFinite(match.Offset)),
        ]);
    }

    /// <summary>The right view with its rows where the left view has them.</summary>
    public CleanImage Remove(CleanImage right, Job job)
    {
        (int width, int height, VerticalOffset offset) = (right.Values.Width, right.Values.Height, this);
        float[] values = GC.AllocateUninitializedArray<float>(width * height);
        bool[]? isMissing = right.NoData.Count > 0 ? new bool[values.Length] : null;
        job.For(height, y => offset.ShiftRow(right, y, values, isMissing));
        return new(GrayImage.Wrap(width, height, values), new(width, height, isMissing));
    }

    /// <summary>Interpolates down each column with a Catmull–Rom spline.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShiftRow(CleanImage right, int y, float[] values, bool[]? isMissing)
    {
        (int width, int last) = (right.Values.Width, right.Values.Height - 1);
        ReadOnlySpan<float> source = right.Values.Pixels;
        (float start, float slope) =
            (y + Vector3.Dot(Plane, RobustPlane.Centred(new(0, y), width, last + 1)), 2 * Plane.X / width);
        for (int x = 0; x < width; x++)
        {
            float position = float.ClampNative(start + slope * x, 0, last);
            int row = float.ConvertToIntegerNative<int>(position);
            float t = position - row, a = source[Math.Max(row - 1, 0) * width + x], b = source[row * width + x];
            float c = source[Math.Min(row + 1, last) * width + x], d = source[Math.Min(row + 2, last) * width + x];
            values[y * width + x] = b + t / 2 * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
            isMissing?[y * width + x] = right.NoData[(t > 0.5f ? row + 1 : row) * width + x];
        }
    }

    /// <summary>The vertical offset of a window's best match, or NaN if it has no clear one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe float Search(PixelFeatures left, PixelFeatures right, Point probe, int firstDisparity, int labels)
    {
        int leftmost = Math.Max(probe.X - (firstDisparity + labels - 1), 0);
        int rightmost = Math.Min(probe.X - firstDisparity, right.Width - WindowWidth);
        nint length = left.Length, pitch = left.Width * length;
        fixed (byte* leftValues = left.Values, rightValues = right.Values)
        {
            var window = new ByteWindow(WindowWidth * length, WindowRows, RowSpacing * pitch);
            byte* own = leftValues + probe.Y * pitch + probe.X * length, best = null;
            (int least, int bestOffset, float sum) = (int.MaxValue, 0, 0);
            for (int offset = -Reach; offset <= Reach; offset++)
            {
                for (int x = leftmost; x <= rightmost; x++)
                {
                    byte* other = rightValues + (probe.Y + offset) * pitch + x * length;
                    int cost = window.Distance(own, other);
                    sum += cost;
                    if (cost < least)
                    {
                        (least, bestOffset) = (cost, offset);
                        best = other;
                    }
                }
            }

            return best != null && least < ClearShare * sum / ((2 * Reach + 1) * (rightmost - leftmost + 1))
                ? bestOffset + Tip(window.Distance(own, best - pitch) - least, window.Distance(own, best + pitch) - least)
                : float.NaN;
        }
    }

    /// <summary>Absolute differences rise in a V around a match. This is its tip, from the rises to both sides.</summary>
    private static float Tip(int before, int after) =>
        Math.Clamp((before - after) / (2f * Math.Max(Math.Max(before, after), 1)), -0.5f, 0.5f);

    private static VerticalOffset Fit((Vector3 Position, float Offset)[] matches)
    {
        Vector3 plane = RobustPlane.Fit(matches, [4 * Tolerance, 2 * Tolerance, Tolerance, Tolerance, Tolerance]);
        int support = matches.Count(match => Math.Abs(Vector3.Dot(plane, match.Position) - match.Offset) <= Tolerance);
        return support >= Math.Max(LeastSupport, matches.Length / 2) ? new(plane) : default;
    }
}
