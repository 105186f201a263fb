using System.Buffers.Binary;

namespace Desca;

/// <summary>Settles the byte order of 24-bit integers, on which TIFF writers disagree without leaving a mark.</summary>
/// <remarks>
/// LibTiff's own convention is the file's order, but GDAL and ImageMagick write the opposite one. In the wrong order the
/// least significant byte leads and a picture becomes noise, so the order that gives a far smoother picture is the right one.
/// </remarks>
internal static class Int24Order
{
    /// <summary>Noise has a roughness of 4/3, and photographs stay well below half of that.</summary>
    private const double ClearlySmoother = 0.75;

    private const int RowsSampled = 256;

    /// <summary>Reverses the samples, which were read in the file's order, if they were not written in it.</summary>
    public static void Settle(Plane[] planes)
    {
        bool isSigned = planes[0].Type.IsSigned();
        double Reverse(double sample)
        {
            int leftAligned = BinaryPrimitives.ReverseEndianness((int)sample) & ~0xFF;
            return isSigned ? leftAligned >> 8 : leftAligned >>> 8;
        }

        if (Roughness(planes, Reverse) < ClearlySmoother * Roughness(planes, sample => sample))
        {
            Array.ForEach(planes, plane => plane.Transform(Reverse));
        }
    }

    /// <summary>The steps between neighbours in a row, over the distances from the row's mean. NaN for a blank picture.</summary>
    private static double Roughness(Plane[] planes, Func<double, double> read)
    {
        double steps = 0, distances = 0;
        double[] stored = new double[planes[0].Width];
        foreach (Plane plane in planes)
        {
            for (int y = 0; y < plane.Height; y += plane.Height / RowsSampled + 1)
            {
                plane.ReadRow(y, stored);
                double[] row = [.. stored.Select(read)];
                double mean = row.Average();
                steps += row.Zip(row.Skip(1), (left, right) => Math.Abs(right - left)).Sum();
                distances += row.Sum(sample => Math.Abs(sample - mean));
            }
        }

        return steps / distances;
    }
}
