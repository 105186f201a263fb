using System.Drawing;
using System.Numerics;

namespace Desca;

/// <summary>Where each pixel of a warped image lies in its source.</summary>
/// <param name="Width">The columns of the warped image.</param>
/// <param name="Height">Its rows.</param>
/// <param name="SourceOf">Takes a pixel, also one just outside the grid, to its position in the source, or to NaN.</param>
/// <param name="MaxFootprint">The longest side, in source pixels, of the area that one pixel averages.</param>
internal sealed record PixelMap(int Width, int Height, Func<int, int, Vector2> SourceOf, float MaxFootprint)
{
    private const int RowsPerStrip = 32;

    public PixelMap Crop(Rectangle area) => this with
    {
        Width = area.Width,
        Height = area.Height,
        SourceOf = area.Location.IsEmpty ? SourceOf : (x, y) => SourceOf(x + area.X, y + area.Y),
    };

    /// <summary>Whether any pixel lies within a source of this size.</summary>
    public bool Reaches(Size source)
    {
        var bounds = new Resampler<byte>([], source.Width, source.Height);
        for (int y = 0; y < Height; y++)
        {
            for (int x = 0; x < Width; x++)
            {
                if (bounds.Nearest(SourceOf(x, y)) >= 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Calls <paramref name="fill"/> once for each row, in parallel. All channels of an image can share a row.</summary>
    public void ForEachRow(Job job, Action<MappedRow> fill) =>
        job.For((Height + RowsPerStrip - 1) / RowsPerStrip, () => new MappedRow(this), (row, strip) =>
        {
            for (int y = strip * RowsPerStrip; y < Math.Min(Height, (strip + 1) * RowsPerStrip); y++)
            {
                row.MoveTo(y);
                fill(row);
            }
        });

    /// <summary>The warped image, with NaN where the source does not reach or holds no data.</summary>
    public GrayImage Warp(GrayImage image, Interpolation interpolation, Job job)
    {
        float[] pixels = new float[Width * Height];
        ForEachRow(job, row => new Resampler<float>(image.Pixels, image.Width, image.Height)
            .Fill(pixels.AsSpan(row.Y * Width, Width), row, interpolation, float.NaN));
        return GrayImage.Wrap(Width, Height, pixels);
    }
}
