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
    /// <summary>A pixel up to this much longer than a whole number of source pixels needs no further tap.</summary>
    private const float Slack = 0.1f;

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
            ? Math.Min((int)(position.Y + 0.5f), height - 1) * width + Math.Min((int)(position.X + 0.5f), width - 1)
            : -1;

    /// <summary>Fills a warped row, with <paramref name="blank"/> where it is not covered or is masked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<T> target, MappedRow row, Interpolation interpolation, T blank)
    {
        ReadOnlySpan<Vector2> positions = row.Positions;
        for (int x = 0; x < target.Length; x++)
        {
            int nearest = Nearest(positions[x]);
            if (nearest < 0 || IsMasked(nearest))
            {
                target[x] = blank;
            }
            else if (interpolation == Interpolation.Nearest || !TryRead(nearest, out _))
            {
                target[x] = _samples[nearest];
            }
            else
            {
                (Vector2 across, Vector2 down) = row.Footprint(x);
                double value = Math.Max(across.LengthSquared(), down.LengthSquared()) <= (1 + Slack) * (1 + Slack)
                    ? Interpolate(positions[x], interpolation)
                    : Average(positions[x], across, down, interpolation);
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
        int count = (int)MathF.Ceiling(length - Slack);
        return count <= 1 ? (1, Vector2.Zero) : (count, side * ((length - 1) / (length * (count - 1))));
    }

    private static void CatmullRom(double t, Span<double> weights)
    {
        weights[0] = ((-0.5 * t + 1) * t - 0.5) * t;
        weights[1] = (1.5 * t - 2.5) * t * t + 1;
        weights[2] = ((-1.5 * t + 2) * t + 0.5) * t;
        weights[3] = (0.5 * t - 0.5) * t * t;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Average(Vector2 centre, Vector2 across, Vector2 down, Interpolation interpolation)
    {
        (int columns, Vector2 columnStep) = Taps(across);
        (int rows, Vector2 rowStep) = Taps(down);
        Vector2 corner = centre - 0.5f * ((columns - 1) * columnStep + (rows - 1) * rowStep);
        (double sum, int count) = (0, 0);
        for (int j = 0; j < rows; j++)
        {
            for (int i = 0; i < columns; i++)
            {
                Vector2 tap = corner + i * columnStep + j * rowStep;
                if (Nearest(tap) is >= 0 and int nearest && TryRead(nearest, out _))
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
        (int x, int y) = ((int)position.X, (int)position.Y);
        (double right, double low) = (position.X - x, position.Y - y);
        if (interpolation == Interpolation.Cubic && TryCubic(x, y, right, low, out double cubic))
        {
            return cubic;
        }

        (int index, int across, int down) = (y * width + x, x + 1 < width ? 1 : 0, y + 1 < height ? width : 0);
        (double sum, double total) = (0, 0);
        Add(index, (1 - right) * (1 - low), ref sum, ref total);
        Add(index + across, right * (1 - low), ref sum, ref total);
        Add(index + down, (1 - right) * low, ref sum, ref total);
        Add(index + down + across, right * low, ref sum, ref total);
        return sum / total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int index, double weight, ref double sum, ref double total)
    {
        if (TryRead(index, out double value))
        {
            (sum, total) = (sum + weight * value, total + weight);
        }
    }

    /// <summary>Fails beside a hole, because weights of both signs cannot be shared out among the other neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryCubic(int x, int y, double right, double low, out double sum)
    {
        Span<double> columnWeights = [0, 0, 0, 0], rowWeights = [0, 0, 0, 0];
        CatmullRom(right, columnWeights);
        CatmullRom(low, rowWeights);
        sum = 0;
        for (int j = 0; j < 4; j++)
        {
            int start = Math.Clamp(y + j - 1, 0, height - 1) * width;
            double line = 0;
            for (int i = 0; i < 4; i++)
            {
                if (!TryRead(start + Math.Clamp(x + i - 1, 0, width - 1), out double value))
                {
                    return false;
                }

                line += columnWeights[i] * value;
            }

            sum += rowWeights[j] * line;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMasked(int index) => !Mask.IsEmpty && Mask[index] == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryRead(int index, out double value)
    {
        value = double.CreateTruncating(_samples[index]);
        return (!IsFloat || double.IsFinite(value)) && value != NoData && !IsMasked(index);
    }

    /// <summary>Rounds and saturates. A value that happens to equal <see cref="NoData"/> must not become a hole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T ToSample(double value, T nearest)
    {
        T sample = IsFloat ? T.CreateTruncating(value) : T.CreateSaturating(Math.Min(Math.Round(value), Largest));
        return double.CreateTruncating(sample) != NoData ? sample
            : IsFloat ? nearest
            : nearest > sample ? sample + T.One : sample - T.One;
    }
}
