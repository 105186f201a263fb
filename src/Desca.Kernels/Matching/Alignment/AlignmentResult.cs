using System.Drawing;

namespace Desca;

/// <summary>The map that takes a moving image onto a fixed one, and the matches that support it.</summary>
public sealed class AlignmentResult
{
    internal AlignmentResult(Consensus consensus, FlowField? flow, Size fixedSize, Size movingSize)
    {
        (Transform, Inliers, CandidateCount, Residual) =
            (consensus.Transform, consensus.Inliers, consensus.CandidateCount, consensus.Residual);
        (Flow, FixedSize, MovingSize) = (flow, fixedSize, movingSize);
    }

    /// <summary>Takes a point of the moving image to the fixed one.</summary>
    public Homography Transform { get; }

    /// <summary>
    /// With <see cref="AlignmentModel.Flow"/>, the whole way from each fixed pixel to its place in the moving image,
    /// the transform included. Otherwise <see langword="null"/>.
    /// </summary>
    public FlowField? Flow { get; }

    /// <summary>The matches that agree with <see cref="Transform"/>: A in the fixed image, B in the moving one.</summary>
    public IReadOnlyList<PointMatch> Inliers { get; }

    /// <summary>The number of matches that were tried, of which <see cref="Inliers"/> are a part.</summary>
    public int CandidateCount { get; }

    /// <summary>The root mean square distance of the inliers from the transform, in pixels of the fixed image.</summary>
    public double Residual { get; }

    internal Size FixedSize { get; }

    internal Size MovingSize { get; }

    /// <summary>
    /// The moving image, or another of its channels, on the fixed image's pixels. Where it does not reach, they are NaN.
    /// </summary>
    public GrayImage Warp(GrayImage movingImage)
    {
        ArgumentNullException.ThrowIfNull(movingImage);
        if (new Size(movingImage.Width, movingImage.Height) != MovingSize)
        {
            throw new ArgumentException(
                $"The aligned image was {MovingSize.Width}×{MovingSize.Height}, "
                + $"but this one is {movingImage.Width}×{movingImage.Height}.",
                nameof(movingImage));
        }

        return Flow?.Warp(movingImage) ?? Transform.Warp(movingImage, FixedSize.Width, FixedSize.Height);
    }
}
