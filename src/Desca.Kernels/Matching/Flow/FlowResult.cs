namespace Desca;

/// <summary>The flow from one image to another, and where to trust it.</summary>
public sealed class FlowResult
{
    private readonly bool[] _isHidden;

    internal FlowResult(FlowField flow, GrayImage confidence, bool[] isHidden) =>
        (Flow, Confidence, _isHidden) = (flow, confidence, isHidden);

    /// <summary>The displacements, to a fraction of a pixel.</summary>
    public FlowField Flow { get; }

    /// <summary>
    /// From 0 to 1. It ranks pixels, and is no probability, but at ½ a pixel is about as likely to be within 2 pixels of the
    /// truth as not. It is 0 for pixels that are occluded, that hold no data, or that lie in a wide flat area.
    /// </summary>
    public GrayImage Confidence { get; }

    /// <summary>
    /// 1 for the pixels of the first image that the second does not show, and 0 for the others. They have moved behind something,
    /// out of the image, or to where it holds no data, and their flow is that of their surroundings.
    /// </summary>
    public GrayImage Occlusions =>
        field ??= GrayImage.Wrap(Flow.Width, Flow.Height, Array.ConvertAll(_isHidden, isHidden => isHidden ? 1f : 0));
}
