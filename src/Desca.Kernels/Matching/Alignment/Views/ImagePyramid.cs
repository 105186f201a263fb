using System.Drawing;
using System.Numerics;

namespace Desca;

/// <summary>An image at successive half sizes, for views of it at any scale without aliasing.</summary>
/// <remarks>Holes are filled smoothly from the coarser levels (push–pull), so that their outlines are no edges.</remarks>
internal sealed class ImagePyramid
{
    /// <summary>The width, in pixels of a view, over which its weights fade out at the edge of the image.</summary>
    private const float FadeWidth = 1.5f;

    /// <summary>A view reads a level that is up to this much coarser than it, which trades a little blur for aliasing.</summary>
    private const double LevelBias = 1.6;

    private readonly List<GrayImage> _values;

    /// <summary>The share of each pixel that holds data. It is empty if all do.</summary>
    private readonly List<GrayImage> _coverage = [];

    public ImagePyramid(CleanImage image, Job job)
    {
        (Width, Height, NoDataMask noData) = (image.Values.Width, image.Values.Height, image.NoData);
        Side = Math.Sqrt((double)Width * Height - noData.Count);
        Bounds = noData.DataBounds();
        if (noData.Count == 0)
        {
            _values = Halvings(image.Values, job);
            return;
        }

        float[] weighted = new float[Width * Height], coverage = new float[Width * Height];
        ReadOnlySpan<float> pixels = image.Values.Pixels;
        for (int pixel = 0; pixel < pixels.Length; pixel++)
        {
            (weighted[pixel], coverage[pixel]) = noData[pixel] ? (0, 0) : (pixels[pixel], 1);
        }

        _values = Halvings(GrayImage.Wrap(Width, Height, weighted), job);
        _coverage = Halvings(GrayImage.Wrap(Width, Height, coverage), job);
        for (int level = _values.Count - 1; level >= 0; level--)
        {
            _values[level] = Filled(level, job);
        }
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The side of a square with as many pixels as hold data.</summary>
    public double Side { get; }

    /// <summary>The smallest rectangle that holds all the data.</summary>
    public Rectangle Bounds { get; }

    public Vector2 Centre => new Vector2(Bounds.Left + Bounds.Right - 1, Bounds.Top + Bounds.Bottom - 1) / 2;

    /// <summary>The corners of <see cref="Bounds"/>, in order around it.</summary>
    public Vector2[] Corners =>
    [
        new(Bounds.Left, Bounds.Top), new(Bounds.Right - 1, Bounds.Top),
        new(Bounds.Right - 1, Bounds.Bottom - 1), new(Bounds.Left, Bounds.Bottom - 1),
    ];

    /// <summary>A view, at least four pixels wide, whose pixel p shows the image at <paramref name="toImage"/>(p).</summary>
    public ImageView View(Homography toImage, Size size, Job job)
    {
        double shrink = toImage.ScaleAt(new(size.Width / 2f, size.Height / 2f));
        int level =
            Math.Clamp((int)Math.Log2(shrink * LevelBias), 0, _values.FindLastIndex(v => v is { Width: > 1, Height: > 1 }));
        var sampler = new ViewSampler(
            _values[level],
            _coverage.ElementAtOrDefault(level),
            Homography.Zoom(1.0 / (1 << level)) * toImage,
            new Vector2(Width, Height) / (1 << level),
            (float)(FadeWidth * shrink / (1 << level)));
        float[] values = GC.AllocateUninitializedArray<float>(size.Width * size.Height);
        float[] weights = GC.AllocateUninitializedArray<float>(values.Length);
        job.For(size.Height, y =>
            sampler.ReadRow(y, values.AsSpan(y * size.Width, size.Width), weights.AsSpan(y * size.Width, size.Width)));
        return new(GrayImage.Wrap(size.Width, size.Height, values), weights);
    }

    /// <summary>The whole image with about the area of a square of this side, and the map from that view to the image.</summary>
    public (GrayImage Values, Homography ToImage) Shrunk(double side, Job job)
    {
        double shrink = Math.Sqrt((double)Width * Height) / side;
        var size = new Size(Math.Max((int)(Width / shrink), 4), Math.Max((int)(Height / shrink), 4));
        return (View(Homography.Zoom(shrink), size, job).Values, Homography.Zoom(shrink));
    }

    private static List<GrayImage> Halvings(GrayImage image, Job job)
    {
        List<GrayImage> levels = [image];
        while (levels[^1].Pixels.Length > 1)
        {
            levels.Add(Resampling.Halve(levels[^1], job));
        }

        return levels;
    }

    /// <summary>A level's weighted sums as means, blended with the coarser level where they rest on little data.</summary>
    private GrayImage Filled(int level, Job job)
    {
        const float Enough = 0.25f;
        (GrayImage sums, GrayImage coverage) = (_values[level], _coverage[level]);
        GrayImage? coarser = _values.ElementAtOrDefault(level + 1);
        float[] values = new float[sums.Pixels.Length];
        job.For(sums.Height, y =>
        {
            ReadOnlySpan<float> sum = sums.Row(y), share = coverage.Row(y);
            for (int x = 0; x < sum.Length; x++)
            {
                values[y * sum.Length + x] = share[x] >= Enough || coarser is null
                    ? sum[x] / Math.Max(share[x], float.Epsilon)
                    : sum[x] / Enough + (1 - share[x] / Enough) * Resampling.Sample(coarser, new Vector2(x - 0.5f, y - 0.5f) / 2);
            }
        });
        return GrayImage.Wrap(sums.Width, sums.Height, values);
    }
}
