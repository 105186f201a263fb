using System.Numerics;

namespace Desca.Tests;

public class AlignmentTests
{
    private static readonly GrayImage Photograph = Pairs.Sample("motorcycle-left.png");
    private static readonly GrayImage T1 = Pairs.Sample("brain-t1.png");

    [Theory]
    [InlineData(AlignmentModel.Translation, 0, 1, 148.3, 0)]
    [InlineData(AlignmentModel.Affine, 15, 0.7, 10, 0)]
    [InlineData(AlignmentModel.Homography, -15, 1.4, 148, 0)]
    [InlineData(AlignmentModel.Homography, 7, 1.08, -100, 2e-4)]
    public void KnownMapsAreRecoveredAtTheStatedLimits(
        AlignmentModel model, double degrees, double scale, double shift, double tilt)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(degrees));
        Homography truth = Homography.Translation(185 + shift, 125)
            * new Homography(scale * cos, -scale * sin, 0, scale * sin, scale * cos, 0, tilt, 0, 1)
            * Homography.Translation(-150, -110);
        GrayImage moving = truth.Invert().Warp(Photograph.Map(Pairs.OtherModality), 300, 220);

        AlignmentResult? result = new ImageAligner { Model = model }.Align(Photograph, moving);

        Assert.NotNull(result);
        Assert.InRange(MatchErrors.MeanDistance(result.Transform, truth, result.Inliers.Select(match => match.B)), 0, 0.4);
        Assert.InRange(result.Residual, 0.01, 1);
        Assert.True(model == AlignmentModel.Homography || result.Transform is { M31: 0, M32: 0, M33: 1 });
        Assert.True(model != AlignmentModel.Translation || result.Transform is { M11: 1, M12: 0, M21: 0, M22: 1 });
    }

    [Theory]
    [InlineData(0.4)]
    [InlineData(3)]
    public void OneSceneAtTwoResolutionsAligns(double zoom)
    {
        Homography truth = ImagePyramid.Zoom(1 / zoom);
        GrayImage moving = truth.Invert().Warp(Photograph.Map(Pairs.OtherModality), (int)(370 * zoom), (int)(250 * zoom));

        AlignmentResult? result = new ImageAligner().Align(Photograph, moving);

        Assert.NotNull(result);
        Assert.InRange(MatchErrors.MeanDistance(result.Transform, truth, result.Inliers.Select(match => match.B)), 0, 0.6);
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
    public void FlowOnTopFollowsWhatAHomographyCannot()
    {
        static Vector2 ToMoving(Vector2 p) => p + new Vector2(25 + 3 * MathF.Sin(p.Y / 25), 10 + 3 * MathF.Sin(p.X / 30));
        GrayImage fixedImage = Resampling.Warp(Photograph.Map(Pairs.OtherModality), 300, 200, ToMoving);
        var truth = new FlowField(
            300, 200, [.. Enumerable.Range(0, 60_000).Select(i => new Vector2(i % 300, i / 300)).Select(p => ToMoving(p) - p)]);

        AlignmentResult? result = new ImageAligner { Model = AlignmentModel.Flow }.Align(fixedImage, Photograph);

        Assert.InRange(MatchErrors.BadPixels(result!.Flow!, truth), 0, 1);
    }

    [Fact]
    public void UnrelatedAndBlankImagesGiveNoAlignment()
    {
        var random = new Random(0);
        GrayImage blank = Photograph.Map(_ => 0.5f), noise = Photograph.Map(_ => random.NextSingle());
        GrayImage stripes = TestImages.From(200, 200, (x, _) => MathF.Sin(x / 3f));
        (GrayImage, GrayImage)[] pairs =
        [
            (T1, Photograph), (Photograph, noise), (Photograph, blank), (blank, blank),
            (blank.Map(_ => float.NaN), T1), (stripes, stripes),
        ];

        Assert.All(pairs, pair => Assert.Null(new ImageAligner().Align(pair.Item1, pair.Item2)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(float.NaN)]
    public void ASharedRoundFieldOfViewIsNoEvidence(float outside)
    {
        GrayImage Through(Func<int, int, float> scene) =>
            TestImages.From(220, 220, (x, y) => float.Hypot(x - 110, y - 110) < 100 ? 20 + scene(x, y) : outside);
        GrayImage fixedImage = Through((x, y) => Photograph[x + 70, y]);

        AlignmentResult? related = new ImageAligner().Align(fixedImage, Through((x, y) => 1 - Photograph[x + 79, y]));

        Assert.InRange(Vector2.Distance(related!.Transform.Apply(new(100, 100)), new(109, 100)), 0, 0.2);
        Assert.Null(new ImageAligner().Align(fixedImage, Through((x, y) => TestImages.Scene(0)(x, y))));
        Assert.Null(new ImageAligner().Align(Through((_, _) => 1), Through((_, _) => 2)));
    }

    [Fact]
    public void TheSmallestAllowedImagesAlign() => Assert.NotNull(new ImageAligner().Align(
        TestImages.Textured(64, 64), TestImages.Textured(64, 64).Map(Pairs.OtherModality)));

    [SharedDataFact]
    public void ALoopOfRealBandsReturnsToItsStart()
    {
        const int Green = 2, Red = 3, NearInfrared = 4;
        static GrayImage Band(int number) =>
            ImageFile.ReadGray(Path.Combine(Repository.SharedData, "multispectral", $"IMG_0001_{number}.tif"));
        static Homography Step(int from, int to) => new ImageAligner().Align(Band(to), Band(from))!.Transform;

        Homography loop = Step(Green, Red) * Step(NearInfrared, Green) * Step(Red, NearInfrared);

        Assert.All(
            new Vector2[] { new(0, 0), new(1279, 0), new(0, 959), new(1279, 959) },
            p => Assert.InRange(Vector2.Distance(loop.Apply(p), p), 0, 1));
    }
}
