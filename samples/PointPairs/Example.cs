using Desca;
using Microsoft.ML.Data;

namespace PointPairs;

/// <summary>A point in each of two images, and whether they match. Examples share their images.</summary>
public sealed record Example(
    string Scene,
    [property: GrayImageType] GrayImage ImageA, int XA, int YA,
    [property: GrayImageType] GrayImage ImageB, int XB, int YB,
    bool Label)
{
    /// <summary>The patches of the baseline hold about as many values as a descriptor.</summary>
    public const int PatchRadius = 12;

    private const int PatchSide = 2 * PatchRadius + 1;

    [VectorType(PatchSide * PatchSide)]
    public float[] PatchA => Patch(ImageA, XA, YA);

    [VectorType(PatchSide * PatchSide)]
    public float[] PatchB => Patch(ImageB, XB, YB);

    private static float[] Patch(GrayImage image, int x, int y) =>
        [.. Enumerable.Range(0, PatchSide * PatchSide)
            .Select(i => image[x - PatchRadius + i % PatchSide, y - PatchRadius + i / PatchSide])];
}
