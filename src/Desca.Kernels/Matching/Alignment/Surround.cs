using System.Numerics;

namespace Desca;

/// <summary>
/// The blank area around a picture: a frame, the outside of a round field of view, or what an earlier warp left.
/// Where two images both have one, its outlines match whatever the pictures show, so they must not count as evidence.
/// </summary>
internal sealed class Surround
{
    private const double LeastShare = 0.01;

    /// <summary>
    /// How near to a corner's value a pixel must be, as a share of the image's range. JPEG leaves black uneven.
    /// </summary>
    private const float Tolerance = 0.004f;

    private readonly bool[] _isBlank;
    private readonly int _width;
    private readonly Vector2 _last;

    private Surround(bool[] isBlank, int width) =>
        (_isBlank, _width, _last) = (isBlank, width, new(width - 1, isBlank.Length / width - 1));

    /// <summary>
    /// What is connected to a corner that is black, holds no data, or is like two others; none if that is little.
    /// </summary>
    public static Surround? Of(GrayImage image)
    {
        int width = image.Width, count = image.Pixels.Length;
        (float low, float high) = UsualRange.Of(image.Pixels);
        float tolerance = Tolerance * high - Tolerance * low;
        bool IsLike(int pixel, float value) =>
            !float.IsFinite(image.Pixels[pixel]) || Math.Abs(image.Pixels[pixel] - value) <= tolerance;

        bool[] isBlank = new bool[count];
        int[] corners = [0, width - 1, count - width, count - 1];
        var pending = new Queue<int>();
        bool IsBlack(int corner) => !float.IsFinite(image.Pixels[corner]) || image.Pixels[corner] <= low + tolerance;
        foreach (int corner in corners.Where(c => IsBlack(c) || corners.Count(other => IsLike(other, image.Pixels[c])) >= 3))
        {
            pending.Enqueue(corner);
            while (pending.TryDequeue(out int pixel))
            {
                if ((uint)pixel < (uint)count && !isBlank[pixel] && IsLike(pixel, image.Pixels[corner]))
                {
                    isBlank[pixel] = true;
                    pending.Enqueue(pixel - width);
                    pending.Enqueue(pixel + width);
                    pending.Enqueue(pixel % width > 0 ? pixel - 1 : pixel);
                    pending.Enqueue(pixel % width < width - 1 ? pixel + 1 : pixel);
                }
            }
        }

        return isBlank.AsSpan().Count(true) >= LeastShare * count ? new Surround(isBlank, width) : null;
    }

    /// <summary>Whether the blank area comes within <paramref name="radius"/> of a point.</summary>
    public bool IsNear(Vector2 point, double radius) => Enumerable.Range(0, 17).Any(step =>
    {
        (float sin, float cos) = MathF.SinCos(MathF.Tau * step / 16);
        Vector2 probe = Vector2.Clamp(point + (step < 16 ? (float)radius : 0) * new Vector2(cos, sin), default, _last);
        return _isBlank[(int)probe.Y * _width + (int)probe.X];
    });
}
