using System.Numerics;

namespace Desca.Tests;

public class ResultPictureTests
{
    [Fact]
    public void AColdSkyLeavesTheRestOfACheckerboardItsDetail()
    {
        GrayImage thermal = TestImages.From(100, 100, (x, y) => y < 10 ? 200 : 290 + x / 100f);

        Func<float, float> shade = Colours.Equalise(thermal.Pixels);

        Assert.Equal(0, shade(200));
        Assert.InRange(shade(290.99f) - shade(290), 0.4, 0.5);
    }

    [Fact]
    public void ConfidenceStandsBesideAResultAndIsNotStretched()
    {
        var confidence = new GrayImage(2, 1, [0.2f, 0.6f]);
        Picture[] pictures =
        [
            Picture.Of(new StereoResult(new DisparityMap(2, 1, [1, 2]), confidence)),
            Picture.Of(new FlowResult(new FlowField(2, 1, [Vector2.Zero, Vector2.One]), confidence, [false, false])),
        ];

        Assert.All(pictures, picture => Assert.Equal(
            [0.2f, 0.6f], Pixels(picture).Pixels[^2..].ToArray(), (a, b) => Math.Abs(a - b) < 0.005));
    }

    [Fact]
    public void AnAlignmentShowsItsInliersAndWhereTheMovingImageLands()
    {
        AlignmentResult result = new ImageAligner { Model = AlignmentModel.Translation }.Align(
            ImageFile.ReadGray(Repository.SampleImage("brain-t1.png")),
            ImageFile.ReadGray(Repository.SampleImage("brain-pd-shifted.png")))!;

        GrayImage picture = Pixels(Picture.Of(result));

        // The moving image goes 13 px left and 17 px up, and leaves the bottom right corner bare.
        Assert.Equal(0, picture[picture.Width - 1, picture.Height - 1]);
        Assert.InRange(picture[0, 0], 0.2, 1);
        Assert.All(result.Inliers, inlier => Assert.InRange(picture[(int)inlier.A.X, (int)inlier.A.Y], 0.8, 1));
    }

    private static GrayImage Pixels(Picture picture) => ImageFile.ReadGray(new MemoryStream(picture.ToPng()));
}
