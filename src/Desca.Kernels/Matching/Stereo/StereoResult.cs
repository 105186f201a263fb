namespace Desca;

/// <summary>The disparities of a stereo pair's left image, and how far to trust them.</summary>
public sealed class StereoResult
{
    internal StereoResult(DisparityMap disparity, GrayImage confidence) => (Disparity, Confidence) = (disparity, confidence);

    /// <summary>The disparities, to a fraction of a pixel.</summary>
    public DisparityMap Disparity { get; }

    /// <summary>
    /// From 0 to 1: how much cheaper each disparity is than the best one more than a pixel from it.
    /// It is 0 where the left and the right view disagree. It ranks pixels, and is no probability.
    /// </summary>
    public GrayImage Confidence { get; }
}
