namespace Desca;

/// <summary>How much each pixel of a patch counts when two patches are compared.</summary>
public enum PatchWeighting
{
    /// <summary>The patch mean, applied twice. It ignores the image, so it does not depend on exposure.</summary>
    Uniform = 0,

    /// <summary>The guided filter (He, Sun and Tang), with the image as its own guide.</summary>
    Guided = 1,

    /// <summary>
    /// The domain transform (Gastal and Oliveira): a weight decays with distance and with each edge on the way.
    /// </summary>
    DomainTransform = 2,
}
