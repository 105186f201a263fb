namespace Desca;

/// <summary>The flow from one image to another, and where to trust it.</summary>
public sealed class FlowResult
{
    internal FlowResult(FlowField flow, GrayImage confidence) => (Flow, Confidence) = (flow, confidence);

    /// <summary>The displacements, to a fraction of a pixel.</summary>
    public FlowField Flow { get; }

    /// <summary>
    /// 1 where the flow back from the match returns to the pixel, ½ where it lands beside it, and 0 elsewhere and in flat areas.
    /// </summary>
    public GrayImage Confidence { get; }
}
