namespace Desca;

/// <summary>The settings of one orientation field. Each σ is a Gaussian's, in pixels.</summary>
/// <param name="PreBlur">The σ of the blur before the derivatives, or 0 for none.</param>
/// <param name="Window">The σ of the window over which the structure tensor is summed.</param>
/// <param name="FloorSigma">The σ of the neighbourhood whose gradient energy makes the floor.</param>
/// <param name="FloorShare">The share of that energy that is added to the divisor, so noise beside structure counts less.</param>
/// <param name="MeanSigma">The σ of the mean that is subtracted, so long edges do not outweigh detail; or 0 for none.</param>
internal sealed record OrientationScale(
    double PreBlur, double Window, double FloorSigma = 4, double FloorShare = 0.3, double MeanSigma = 5)
{
    /// <summary>How far from a pixel of the field the image is read.</summary>
    public int Margin =>
        1 + GaussianKernel.RadiusOf(PreBlur) + GaussianKernel.RadiusOf(Window)
        + GaussianKernel.RadiusOf(FloorSigma) + GaussianKernel.RadiusOf(MeanSigma);
}
