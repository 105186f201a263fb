using System.Numerics;

namespace Desca;

/// <summary>Warps all the channels of an image, and keeps track of where it holds data.</summary>
internal static class RasterWarp
{
    public static RasterImage Warp(RasterImage image, PixelMap map, Interpolation interpolation, Job job)
    {
        double noData = image.SampleType.Holds(image.NoData, image.Planes[0].White) ? image.NoData : double.NaN;

        // The colour under a transparent pixel must not bleed into its neighbours, but a copy may keep it.
        var sourceMask = (Plane<byte>?)(image.HasAlpha && interpolation != Interpolation.Nearest ? DataMask(image) : image.Mask);
        Plane[] planes = [.. image.Planes.Select(plane => Plane.Create(plane.Type, map.Width, map.Height, plane.White))];
        Plane<byte>? covered = image.HasAlpha || !double.IsNaN(noData) ? null : NewMask(map.Width, map.Height);
        map.ForEachRow(job, row =>
        {
            ReadOnlySpan<byte> mask = sourceMask is null ? [] : sourceMask.Samples;
            for (int channel = 0; channel < planes.Length; channel++)
            {
                image.Planes[channel].WarpRow(
                    row, planes[channel], interpolation, channel == image.AlphaChannel ? 0 : noData, mask);
            }

            if (covered is not null)
            {
                Cover(row, image, mask, covered.Row(row.Y));
            }
        });
        return new(planes, image.IsColor, image.AlphaChannel, noData)
        {
            Mask = covered is not null && covered.Samples.Contains((byte)0) ? covered : null,
        };
    }

    /// <summary>The part of the map's grid in which the image has data.</summary>
    public static CoveredArea Coverage(RasterImage image, PixelMap map, Job job)
    {
        Plane<byte> source = DataMask(image), covered = NewMask(map.Width, map.Height);
        map.ForEachRow(job, row => Cover(row, image, source.Samples, covered.Row(row.Y)));
        return CoveredArea.Of(covered.Samples, map.Width, map.Height);
    }

    /// <summary>1 where a pixel is neither masked nor transparent and some channel has data, and 0 elsewhere.</summary>
    public static Plane<byte> DataMask(RasterImage image)
    {
        Plane<byte> mask = NewMask(image.Width, image.Height);
        Plane[] channels = [.. image.Planes.Where((_, channel) => channel != image.AlphaChannel)];
        Plane[] vetoes = [.. image.Planes.Except(channels).Append(image.Mask).OfType<Plane>()];
        double[] samples = new double[image.Width];
        for (int y = 0; y < image.Height; y++)
        {
            Span<byte> row = mask.Row(y);
            for (int channel = 0; channel < channels.Length && row.Contains((byte)0); channel++)
            {
                channels[channel].ReadRow(y, samples);
                for (int x = 0; x < row.Length; x++)
                {
                    row[x] |= (byte)(double.IsFinite(samples[x]) && samples[x] != image.NoData ? 1 : 0);
                }
            }

            foreach (Plane veto in vetoes)
            {
                veto.ReadRow(y, samples);
                for (int x = 0; x < row.Length; x++)
                {
                    row[x] &= (byte)(samples[x] != 0 ? 1 : 0);
                }
            }
        }

        return mask;
    }

    private static Plane<byte> NewMask(int width, int height) => new(SampleType.UInt8, width, height, white: 1);

    private static void Cover(MappedRow row, RasterImage image, ReadOnlySpan<byte> mask, Span<byte> covered)
    {
        var source = new Resampler<byte>(mask, image.Width, image.Height);
        ReadOnlySpan<Vector2> positions = row.Positions;
        for (int x = 0; x < covered.Length; x++)
        {
            int nearest = source.Nearest(positions[x]);
            covered[x] = (byte)(nearest >= 0 && (mask.IsEmpty || mask[nearest] != 0) ? 1 : 0);
        }
    }
}
