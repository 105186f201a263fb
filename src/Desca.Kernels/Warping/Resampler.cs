using System.Numerics;
using System.Runtime.CompilerServices;

namespace Desca;

/// <summary>Reads one channel at the positions of a warp, in the channel's own number type.</summary>
/// <remarks>
/// A warped pixel holds data exactly if the nearest source pixel does. Neighbours without data get no weight,
/// so a hole neither grows nor bleeds into its rim.
/// </remarks>
internal readonly ref struct Resampler<T>(ReadOnlySpan<T> samples, int width, int height)
    where T : unmanaged, INumber<T>
{
    private readonly ReadOnlySpan<T> _samples = samples;

    /// <summary>The sample that means "no data", as those that are not finite do.</summary>
    public double NoData { get; init; } = double.NaN;

    /// <summary>A byte a pixel that is 0 where there is no data, or empty.</summary>
    public ReadOnlySpan<byte> Mask { get; init; }

    /// <summary>The largest value of an integer channel, where that is less than its type holds.</summary>
    public double Largest { get; init; } = double.MaxValue;

    private static bool IsFloat => typeof(T) == typeof(float) || typeof(T) == typeof(double);

    /// <summary>The index of the source pixel that contains <paramref name="position"/>, or −1 if it is outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Nearest(Vector2 position) =>
        position.X >= -0.5f && position.Y >= -0.5f && position.X <= width - 0.5f && position.Y <= height - 0.5f
            ? Math.Min(Floor(position.Y + 0.5f), height - 1) * width + Math.Min(Floor(position.X + 0.5f), width - 1)
            : -1;

    /// <summary>Fills a warped row, with <paramref name="blank"/> where it is not covered or is masked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<T> target, MappedRow row, Interpolation interpolation, T blank)
    {
        ReadOnlySpan<Vector2> positions = row.Positions;
        bool isCopy = interpolation == Interpolation.Nearest, shrinks = !isCopy && row.Shrinks;
        bool isPlain = interpolation == Interpolation.Linear && !shrinks && Mask.IsEmpty && Unsafe.SizeOf<T>() <= sizeof(int);
        for (int x = 0; x < target.Length; x++)
        {
            if (isPlain && (x = FillPlainRun(target, positions, x)) == target.Length)
            {
                return;
            }

            int nearest = Nearest(positions[x]);
            if (nearest < 0 || IsMasked(nearest))
            {
                target[x] = blank;
            }
            else if (isCopy || double.IsNaN(Read(nearest)))
            {
                target[x] = _samples[nearest];
            }
            else
            {
                double value = shrinks ? Average(row, x, interpolation) : Interpolate(positions[x], interpolation);
                target[x] = ToSample(value, _samples[nearest]);
            }
        }
    }

    /// <summary>
    /// How many taps cover one side of a footprint, and the step between them. Each tap is a pixel wide itself, so they span
    /// one pixel less than the side. Shrinking by a whole factor then gives the exact mean of each block.
    /// </summary>
    private static (int Count, Vector2 Step) Taps(Vector2 side)
    {
        float length = side.Length();
        int count = (int)MathF.Ceiling(length - MappedRow.Slack);
        return count <= 1 ? (1, Vector2.Zero) : (count, side * ((length - 1) / (length * (count - 1))));
    }

    /// <summary>Of a coordinate that is known to be in range, without the checks of a cast.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Floor(float coordinate) => float.ConvertToIntegerNative<int>(coordinate);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Bilinear(double a, double b, double c, double d, double right, double low)
    {
        (double upper, double lower) = (a + right * (b - a), c + right * (d - c));
        return upper + low * (lower - upper);
    }

    /// <summary>The bilinear mean of those of four neighbours that hold data.</summary>
    private static double BesideHole(ReadOnlySpan<double> corners, double right, double low)
    {
        (double sum, double total) = (0, 0);
        for (int i = 0; i < corners.Length; i++)
        {
            double weight = (i % 2 == 1 ? right : 1 - right) * (i >= 2 ? low : 1 - low);
            (sum, total) = double.IsNaN(corners[i]) ? (sum, total) : (sum + weight * corners[i], total + weight);
        }

        return sum / total;
    }

    /// <summary>The Catmull-Rom spline through four samples, at the fraction t between the middle two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Spline(double a, double b, double c, double d, double t) =>
        b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));

    /// <summary>Fills bilinear pixels for as long as no border or hole is near, and returns the first that it leaves.</summary>
    /// <remarks>Nearly all pixels are such. This gives the values of <see cref="Interpolate"/> without its checks.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int FillPlainRun(Span<T> target, ReadOnlySpan<Vector2> positions, int start)
    {
        ReadOnlySpan<T> samples = _samples;
        (int stride, float lastColumn, float lastRow, double noData) = (width, width - 1, height - 1, NoData);
        for (int i = start; i < target.Length; i++)
        {
            (float u, float v) = (positions[i].X, positions[i].Y);
            if (!(u >= 0 && v >= 0 && u < lastColumn && v < lastRow))
            {
                return i;
            }

            (int x, int y) = (Floor(u), Floor(v));
            int index = y * stride + x;
            double a = double.CreateTruncating(samples[index]), b = double.CreateTruncating(samples[index + 1]);
            double c = double.CreateTruncating(samples[index + stride]), d = double.CreateTruncating(samples[index + stride + 1]);
            double value = Bilinear(a, b, c, d, u - x, v - y);
            value = IsFloat ? (float)value : Math.Round(value);
            if (a == noData || b == noData || c == noData || d == noData || value == noData || !double.IsFinite(value))
            {
                return i;
            }

            target[i] = IsFloat ? T.CreateTruncating(value) : T.CreateTruncating(double.ConvertToIntegerNative<long>(value));
        }

        return target.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Average(MappedRow row, int x, Interpolation interpolation)
    {
        Vector2 centre = row.Positions[x];
        (Vector2 across, Vector2 down) = row.Footprint(x);
        (int columns, Vector2 columnStep) = Taps(across);
        (int rows, Vector2 rowStep) = Taps(down);
        Vector2 corner = centre - 0.5f * ((columns - 1) * columnStep + (rows - 1) * rowStep);
        (double sum, int count) = (0, 0);
        for (int j = 0; j < rows; j++)
        {
            for (int i = 0; i < columns; i++)
            {
                Vector2 tap = corner + i * columnStep + j * rowStep;
                if (Nearest(tap) is >= 0 and int nearest && !double.IsNaN(Read(nearest)))
                {
                    (sum, count) = (sum + Interpolate(tap, interpolation), count + 1);
                }
            }
        }

        return count > 0 ? sum / count : Interpolate(centre, interpolation);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Interpolate(Vector2 position, Interpolation interpolation)
    {
        position = Vector2.ClampNative(position, Vector2.Zero, new(width - 1, height - 1));
        (int x, int y) = (Floor(position.X), Floor(position.Y));
        (double right, double low) = (position.X - x, position.Y - y);
        if (interpolation == Interpolation.Cubic && Cubic(x, y, right, low) is double cubic && !double.IsNaN(cubic))
        {
            return cubic;
        }

        (int index, int across, int down) = (y * width + x, x + 1 < width ? 1 : 0, y + 1 < height ? width : 0);
        (double a, double b) = (Read(index), Read(index + across));
        (double c, double d) = (Read(index + down), Read(index + down + across));
        double value = Bilinear(a, b, c, d, right, low);
        return double.IsNaN(value) ? BesideHole([a, b, c, d], right, low) : value;
    }

    /// <summary>NaN beside a hole, because weights of both signs cannot be shared out among the other neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Cubic(int x, int y, double right, double low) => Spline(
        CubicInRow(x, Math.Max(y - 1, 0), right),
        CubicInRow(x, y, right),
        CubicInRow(x, Math.Min(y + 1, height - 1), right),
        CubicInRow(x, Math.Min(y + 2, height - 1), right),
        low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CubicInRow(int x, int y, double right) => Spline(
        Read(y * width + Math.Max(x - 1, 0)),
        Read(y * width + x),
        Read(y * width + Math.Min(x + 1, width - 1)),
        Read(y * width + Math.Min(x + 2, width - 1)),
        right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMasked(int index) => !Mask.IsEmpty && Mask[index] == 0;

    /// <summary>A sample, or NaN if it holds no data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Read(int index)
    {
        double value = double.CreateTruncating(_samples[index]);
        return (IsFloat && double.IsInfinity(value)) || value == NoData || IsMasked(index) ? double.NaN : value;
    }

    /// <summary>Rounds and saturates. A value that happens to equal <see cref="NoData"/> must not become a hole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T ToSample(double value, T nearest)
    {
        T sample = IsFloat ? T.CreateTruncating(value) : T.CreateSaturating(double.MinNative(Math.Round(value), Largest));
        return double.CreateTruncating(sample) != NoData ? sample
            : IsFloat ? nearest
            : nearest > sample ? sample + T.One : sample - T.One;
    }
}
