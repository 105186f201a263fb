using System.Numerics;

namespace Desca;

/// <summary>The blocks whose own best match agrees with a map, as matches between the images.</summary>
internal static class BlockMatches
{
    /// <summary>In pixels of the frame. Of unrelated blocks, one in eight peaks so near by chance.</summary>
    private const float InlierDistance = 1.5f;

    public static PointMatch[] Inliers(Agreement agreement, Homography toB)
    {
        Homography map = agreement.InFrame(toB), frameToB = agreement.FromFrame(Homography.Identity) * agreement.ToA;
        return
        [
            .. from block in agreement.Blocks
               let peak = block.Centre + block.Peak()
               where Vector2.Distance(peak, map.Apply(block.Centre)) <= InlierDistance
               select new PointMatch(agreement.ToA.Apply(block.Centre), frameToB.Apply(peak)),
        ];
    }
}
