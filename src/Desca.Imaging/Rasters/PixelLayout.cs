namespace Desca;

/// <summary>The order of the samples of one pixel in a buffer.</summary>
public enum PixelLayout
{
    /// <summary>One grey sample.</summary>
    Gray,

    /// <summary>Red, green, blue.</summary>
    Rgb,

    /// <summary>Blue, green, red, as in OpenCV.</summary>
    Bgr,

    /// <summary>Red, green, blue, alpha.</summary>
    Rgba,

    /// <summary>Blue, green, red, alpha.</summary>
    Bgra,

    /// <summary>Red, green and blue, each already multiplied by the alpha that follows them.</summary>
    PremultipliedRgba,

    /// <summary>Blue, green and red, each already multiplied by the alpha that follows them.</summary>
    PremultipliedBgra,
}
