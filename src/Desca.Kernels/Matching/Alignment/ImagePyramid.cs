using System.Numerics;

namespace Desca;

/// <summary>An image at successive half sizes, for views of it at any scale without aliasing.</summary>
internal sealed class ImagePyramid
{
    private readonly List<GrayImage> _levels;
    private readonly Surround? _surround;

    public ImagePyramid(GrayImage image, Surround? surround, Job job)
    {
        _surround = surround;
        _levels = [CleanImage.Of(image).Values];
        while (Math.Min(_levels[^1].Width, _levels[^1].Height) > 32)
        {
            _levels.Add(Resampling.Halve(_levels[^1], job));
        }
    }

    public int Width => _levels[0].Width;

    public int Height => _levels[0].Height;

    /// <summary>The side of a square with the image's area.</summary>
    public double Side => Math.Sqrt((double)Width * Height);

    /// <summary>
    /// Takes the pixels of an image to those of one with <paramref name="factor"/> times as many across the same scene.
    /// </summary>
    public static Homography Zoom(double factor) => new(factor, 0, (factor - 1) / 2, 0, factor, (factor - 1) / 2, 0, 0, 1);

    /// <summary>
    /// A view whose pixel p shows the image at <paramref name="toImage"/>(p). Outside the image, its edge is repeated.
    /// </summary>
    public GrayImage View(Homography toImage, int width, int height, Job job)
    {
        double shrink = toImage.ScaleAt(new(width / 2f, height / 2f));
        int level = Math.Clamp((int)Math.Log2(shrink * 1.2), 0, _levels.Count - 1);
        (GrayImage source, Homography toLevel) = (_levels[level], Zoom(1.0 / (1 << level)) * toImage);
        var last = new Vector2(source.Width - 1, source.Height - 1);
        return Resampling.Remap(source, width, height, p => Vector2.Clamp(toLevel.Apply(p), default, last), job);
    }

    /// <summary>The whole image, <paramref name="shrink"/> times smaller.</summary>
    public GrayImage Shrunk(double shrink, Job job) =>
        View(Zoom(shrink), Math.Max((int)(Width / shrink), 1), Math.Max((int)(Height / shrink), 1), job);

    /// <summary>
    /// Whether a descriptor at a point, in a view <paramref name="shrink"/> times smaller, would see the surround.
    /// </summary>
    public bool SeesSurround(Vector2 point, double shrink) => _surround?.IsNear(point, Math.Min(20 * shrink, Side / 8)) ?? false;

    /// <summary>Whether a point lies at least <paramref name="margin"/> pixels inside the image.</summary>
    public bool Contains(Vector2 p, double margin) =>
        p.X >= margin && p.Y >= margin && p.X <= Width - 1 - margin && p.Y <= Height - 1 - margin;
}
