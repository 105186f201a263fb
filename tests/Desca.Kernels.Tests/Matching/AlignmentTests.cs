using System.Numerics;

namespace Desca.Tests;

public class AlignmentTests
{
    private static readonly GrayImage Photograph = Pairs.Sample("motorcycle-left.png");
    private static readonly GrayImage OtherModality = Photograph.Map(Pairs.OtherModality);
    private static readonly GrayImage T1 = Pairs.Sample("brain-t1.png");

    [Theory]
    [InlineData(AlignmentModel.Translation, 0, 1, 1, 148.3, 0, 300)]
    [InlineData(AlignmentModel.Rigid, 123, 1, 1, 20, 0, 200)]
    [InlineData(AlignmentModel.Similarity, -77, 0.26, 1, 30, 0, 600)]
    [InlineData(AlignmentModel.Similarity, 170, 3.8, 1, 0, 0, 48)]
    [InlineData(AlignmentModel.Affine, 40, 0.9, 1.7, 10, 0, 170)]
    [InlineData(AlignmentModel.Affine, 90, 1, 1, 230, 0, 260)]
    [InlineData(AlignmentModel.Homography, -150, 1, 1, -40, 0, 64)]
    [InlineData(AlignmentModel.Homography, 7, 0.8, 1, -30, 6e-4, 260)]
    public void KnownMapsAreRecoveredAtTheStatedLimits(
        AlignmentModel model, double degrees, double scale, double stretch, double shift, double tilt, int side)
    {
        Homography truth = Homography.Translation(185 + shift, 125) * Homography.Rotation(degrees)
            * Homography.Scaling(scale * Math.Sqrt(stretch), scale / Math.Sqrt(stretch))
            * (Homography.Identity with { M31 = tilt })
            * Homography.Rotation(stretch > 1 ? 25 : 0) * Homography.Translation(-side / 2, -side / 2);
        GrayImage moving = truth.Invert().Warp(OtherModality, side, side);

        AlignmentResult? result = new ImageAligner { Model = model }.Align(Photograph, moving);

        AssertCorners(truth, result, moving, 0.5 * Math.Max(scale, 1));
        Assert.InRange(result.Residual, 0.01, Math.Max(scale, 1));
        Assert.False(result.IsAmbiguous || result.IsMirrored);
        Assert.True(model == AlignmentModel.Homography || result.Transform is { M31: 0, M32: 0, M33: 1 });
        Assert.True(model != AlignmentModel.Translation || result.Transform is { M11: 1, M12: 0, M21: 0, M22: 1 });
        Assert.True(model != AlignmentModel.Rigid || Math.Abs(result.Transform.ScaleAt(default) - 1) < 1e-12);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(6)]
    public void OneSceneAtTwoResolutionsAligns(double zoom)
    {
        Homography truth = Homography.Zoom(1 / zoom);
        GrayImage moving = OtherModality.Resize((int)(370 * zoom), (int)(250 * zoom));

        AssertCorners(truth, new ImageAligner().Align(Photograph, moving), moving, 0.3 / Math.Min(zoom, 1));
    }

    [Fact]
    public void BothOrdersGiveTheSameMap()
    {
        GrayImage rotated = Pairs.Sample("brain-pd-rotated.png");

        AssertCorners(
            new ImageAligner().Align(rotated, T1)!.Transform.Invert(), new ImageAligner().Align(T1, rotated), rotated, 1e-3);
    }

    [Fact]
    public void TheShiftBetweenTwoRealContrastsIsFound()
    {
        GrayImage shifted = Pairs.Sample("brain-pd-shifted.png");

        AlignmentResult result = new ImageAligner { Model = AlignmentModel.Translation }.Align(T1, shifted)!;

        Assert.InRange(Vector2.Distance(result.Transform.Apply(new(13, 17)), Vector2.Zero), 0, 0.25);
        Assert.Equal(Pairs.Sample("brain-pd.png")[110, 100], result.Warp(shifted)[110, 100], tolerance: 0.03);
        Assert.True(float.IsNaN(result.Warp(shifted)[220, 256]));
        Assert.Throws<ArgumentException>(() => result.Warp(Photograph));
    }

    [Fact]
    public void ASmallOverlapDoesNotSwingTheFarCorners()
    {
        var random = new Random(0);
        GrayImage moving = TestImages.From(370, 250, (x, y) =>
            x < 130 ? OtherModality[x + 240, y] + 0.3f * random.NextSingle() : TestImages.Scene(3)(x, y));

        AssertCorners(Homography.Translation(240, 0), new ImageAligner().Align(Photograph, moving), moving, 1);
    }

    [Fact]
    public void FlowOnTopFollowsWhatAHomographyCannot()
    {
        static Vector2 FlowAt(int pixel) => new(25 + 3 * MathF.Sin(pixel / 300 / 25f), 10 + 3 * MathF.Sin(pixel % 300 / 30f));
        var truth = new FlowField(300, 200, [.. Enumerable.Range(0, 60_000).Select(FlowAt)]);

        AlignmentResult? result = new ImageAligner { Model = AlignmentModel.Flow }.Align(truth.Warp(OtherModality), Photograph);

        Assert.InRange(MatchErrors.BadPixels(result!.Flow!, truth), 0, 1);
    }

    [Fact]
    public void ADescriptorThatIsSetMakesTheLastFit()
    {
        Homography truth = Homography.Translation(260, 20) * Homography.Rotation(70);
        GrayImage moving = truth.Invert().Warp(OtherModality, 150, 150);

        AlignmentResult?[] results =
        [
            new ImageAligner().Align(Photograph, moving),
            new ImageAligner { Descriptor = DescaOptions.Compact }.Align(Photograph, moving),
            new ImageAligner { Descriptor = DescaOptions.Default }.Align(Photograph, moving),
        ];

        Assert.All(results, result => AssertCorners(truth, result, moving, 1));
        Assert.Distinct(results.Select(result => result!.Transform));
    }

    [Fact]
    public void TheSmallestAllowedImagesAlign()
    {
        GrayImage a = TestImages.Textured(48, 48);

        AssertCorners(Homography.Identity, new ImageAligner().Align(a, a.Map(Pairs.OtherModality)), a, 0.5);
    }

    internal static void AssertCorners(
        Homography truth, [System.Diagnostics.CodeAnalysis.NotNull] AlignmentResult? result, GrayImage moving, double tolerance)
    {
        Assert.NotNull(result);
        Vector2[] corners =
            [new(0, 0), new(moving.Width - 1, 0), new(0, moving.Height - 1), new(moving.Width - 1, moving.Height - 1)];
        Assert.InRange(MatchErrors.MeanDistance(result.Transform, truth, corners), 0, tolerance);
    }
}
