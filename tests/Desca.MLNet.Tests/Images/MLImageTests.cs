using static Desca.Tests.Data;

namespace Desca.Tests;

public class MLImageTests
{
    private readonly MLContext _ml = new(seed: 0);

    [Theory]
    [InlineData(MLPixelFormat.Rgba32, 0.299f)]
    [InlineData(MLPixelFormat.Bgra32, 0.114f)]
    public void ColourBecomesLuminanceAndTransparencyNoData(MLPixelFormat format, float firstChannel)
    {
        using MLImage image = MLImage.CreateFromPixels(3, 1, format, [255, 0, 0, 255, 51, 51, 51, 102, 0, 0, 0, 0]);

        Assert.Equal([firstChannel, 0.5f, float.NaN], image.ToGrayImage().Pixels.ToArray());
    }

    [Fact]
    public void AnUnusedFourthByteIsNotTransparency()
    {
        using MLImage opaque = Gray().ToMLImage();
        byte[] bytes = [.. opaque.Pixels.ToArray().Select((value, i) => i % 4 == 3 ? (byte)0 : value)];
        using MLImage bgrx = MLImage.CreateFromPixels(Width, Height, MLPixelFormat.Bgra32, bytes);
        using MLImage transparent = Gray().Map(_ => float.NaN).ToMLImage();

        Assert.All(SchemaTests.ImageTransforms(_ml), estimator => Assert.Equal(
            estimator.Apply(_ml.View(new MLImageRow(opaque))).Vectors(),
            estimator.Apply(_ml.View(new MLImageRow(bgrx))).Vectors()));
        AssertMissing(Width * Height, transparent.ToGrayImage().Pixels.ToArray());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void RowsThatRepeatAnImageSurviveResizingToItsOwnSize(bool isFromFile)
    {
        using var files = new Workspace();
        using MLImage image = Gray().ToMLImage();
        IDataView images = isFromFile
            ? _ml.Transforms.LoadImages("Image", "", "Path").Apply(_ml.View(new PathRow(files.Write("a.png", Gray()))))
            : _ml.View(new MLImageRow(image));
        var extract = _ml.Transforms.ResizeImages("Same", Width, Height, "Image").Append(_ml.Transforms.ExtractPixels("Same"));

        float[][] pixels =
            _ml.Transforms.DescaPixelFeatures("F", "Image", stride: 8).Append(extract).Apply(images).Vectors("Same");

        Assert.Equal(Enumerable.Repeat(extract.Apply(_ml.View(new MLImageRow(image))).Vectors("Same")[0], 3 * 2), pixels);
    }

    [Fact]
    public void GrayComesBackClippedToEightBits()
    {
        using MLImage image = new GrayImage(2, 2, [-1, 0.2f, 7, float.NaN]).ToMLImage();

        Assert.Equal([0, 0.2f, 1, float.NaN], image.ToGrayImage().Pixels.ToArray());
    }

    [Theory]
    [InlineData("brain-t1.png")]
    [InlineData("motorcycle-left.png")]
    public void BothLoadersGiveTheSamePixels(string name)
    {
        using MLImage image = MLImage.CreateFromFile(Repository.SampleImage(name));

        AssertSame(ImageFile.ReadGray(Repository.SampleImage(name)).Pixels, image.ToGrayImage().Pixels);
    }

    [Theory]
    [InlineData(Width, Height)]
    [InlineData(8, 8)]
    public void TheCallersImagesSurviveEvenBehindResizeImages(int width, int height)
    {
        MLImageRow[] rows = [.. Enumerable.Range(0, 3).Select(i => new MLImageRow(Gray(i).ToMLImage()))];
        byte[][] before = [.. rows.Select(row => row.Image!.Pixels.ToArray())];

        foreach (IEstimator<ITransformer> estimator in SchemaTests.ImageTransforms(_ml))
        {
            Assert.NotEmpty(estimator.Apply(_ml.View(rows)).Vectors());
            Assert.NotEmpty(
                _ml.Transforms.ResizeImages("Image", width, height).Append(estimator).Apply(_ml.View(rows)).Vectors());
        }

        Assert.Equal(before, rows.Select(row => row.Image!.Pixels.ToArray()));
    }

    [Fact]
    public void LoadedImagesAreFreedAsTheCursorMovesOn()
    {
        IDataView data = _ml.Transforms.LoadImages("Image", Repository.SampleImage(""), "Path")
            .Apply(_ml.View<PathRow>(new("brain-t1.png"), new("brain-pd.png")));
        using DataViewRowCursor cursor = data.GetRowCursor(data.Schema);
        Func<MLImage?> borrow = new ImageColumn(data.Schema, "Image").GetBorrower(cursor);

        cursor.MoveNext();
        MLImage first = borrow()!;
        cursor.MoveNext();

        Assert.Equal(221, borrow()!.Width);
        Assert.Throws<InvalidOperationException>(() => first.Width);
    }

    [Fact]
    public void AnImageThatTheCallerDisposedIsNamed()
    {
        MLImage image = Gray().ToMLImage();
        image.Dispose();

        foreach (IEstimator<ITransformer> estimator in SchemaTests.ImageTransforms(_ml))
        {
            Assert.Contains("'Image' is disposed", RootCause<InvalidOperationException>(
                () => estimator.Apply(_ml.View(new MLImageRow(image))).Vectors()).Message);
        }
    }
}
