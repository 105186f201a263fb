using System.Numerics;

namespace Desca.Tests;

public class WarpTests
{
    private static readonly GrayImage Ramp = TestImages.From(4, 3, (x, y) => x + 10 * y);

    [Fact]
    public void AProductAppliesItsRightFactorFirstAndAnInverseUndoes()
    {
        var tilted = new Homography(2, 0, 1, 0, 3, 0, 0.25, 0, 1);

        Assert.Equal(new Vector2(4.5f, 3), (tilted * Homography.Translation(3, 0)).Apply(new(1, 2)));
        Assert.Equal(new Vector2(4, 2), tilted.Invert().Apply(new(4.5f, 3)));
        Assert.Throws<InvalidOperationException>(() => default(Homography).Invert());
    }

    [Fact]
    public void AHomographyMovesTheImageAndLeavesNoDataBehind() =>
        Assert.Equal([0, 0.75f, 1.75f, 2.75f, float.NaN], Homography.Translation(0.25, 0).Warp(Ramp, 5, 1).Pixels.ToArray());

    [Fact]
    public void AFlowFetchesFromWhereItPoints()
    {
        var flow = new FlowField(3, 1, [new(1.5f, 0.5f), new(float.NaN), new(2, 0)]);

        Assert.Equal([6.5f, float.NaN, float.NaN], flow.Warp(Ramp).Pixels.ToArray());
    }

    [Fact]
    public void NoDataDoesNotSpreadUnderAWholeShift()
    {
        GrayImage holed = Ramp.Map(value => value == 11 ? float.NaN : value);

        Assert.Equal(holed.Pixels.ToArray(), Homography.Identity.Warp(holed, 4, 3).Pixels.ToArray());
    }
}
