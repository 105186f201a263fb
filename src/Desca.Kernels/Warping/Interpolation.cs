namespace Desca;

/// <summary>How a warp reads an image between its pixels.</summary>
public enum Interpolation
{
    /// <summary>Bilinear. Where the warp shrinks the image, the mean over the area of the new pixel.</summary>
    Linear,

    /// <summary>A copy of the nearest sample, so that no new value appears. Use it for labels and masks.</summary>
    Nearest,

    /// <summary>
    /// Cubic convolution (Catmull-Rom), which is sharper than <see cref="Linear"/> and may overshoot at edges.
    /// It too averages where the warp shrinks the image.
    /// </summary>
    Cubic,
}
