using static Desca.Tests.Data;

namespace Desca.Tests;

public class ResizeTests
{
    private readonly MLContext _ml = new(seed: 0);

    [Theory]
    [InlineData(ResizeFit.Fill)]
    [InlineData(ResizeFit.Crop)]
    [InlineData(ResizeFit.Pad)]
    public void ImagesOfAnySizeGiveVectorsOfOneSize(ResizeFit fit)
    {
        GrayImage large = TestImages.Textured(50, 70), tiny = TestImages.Textured(3, 1);

        IDataView data = _ml.Transforms.ResizeGrayImages("Small", 20, 10, "Image", fit)
            .Append(_ml.Transforms.DescaFeatures("Features", "Small", stride: 8))
            .Apply(_ml.View<GrayRow>(new(large), new(null), new(tiny)));

        float[][] features = data.Vectors();
        Assert.Equal(new GrayImageDataViewType(height: 10, width: 20), data.Schema["Small"].Type);
        AssertSame(Dense(large.Resize(20, 10, fit), 8), features[0]);
        AssertMissing(3 * 2 * Length, features[1]);
        AssertSame(Dense(tiny.Resize(20, 10, fit), 8), features[2]);
    }

    [Fact]
    public void NoImageIsReadUnlessItIsWanted()
    {
        var row = new CountingImages(Gray());

        Assert.Single(_ml.Transforms.ResizeGrayImages("Image", 4, 4).Apply(_ml.View(row)).Vectors("Tags"));
        Assert.Equal(0, row.Reads);
    }
}
