using System.Numerics;

namespace Desca;

/// <summary>A transform from moving to fixed, and the matches that agree with it.</summary>
internal sealed record Consensus(Homography Transform, PointMatch[] Inliers, int CandidateCount)
{
    public double Residual => Inliers.Length > 0 ? Math.Sqrt(Inliers.Average(match => SquaredError(Transform, match))) : 0;

    public double Share => (double)Inliers.Length / Math.Max(CandidateCount, 1);

    public static float SquaredError(in Homography transform, PointMatch match) =>
        Vector2.DistanceSquared(transform.Apply(match.B), match.A);
}
