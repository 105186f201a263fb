using Microsoft.ML.Transforms.Image;
using static Desca.Tests.Data;

namespace Desca.Tests;

public class FeaturesTests
{
    private readonly MLContext _ml = new(seed: 0);

    [Fact]
    public void EveryDescriptorGivesTheKernelsValuesOnBothKindsOfImage()
    {
        using MLImage image = Gray().ToMLImage();
        foreach (DescriptorOptions options in new DescriptorOptions[]
            { DescaOptions.Default, DescaOptions.Paper, DescaOptions.Extended, DascOptions.Default, LssOptions.Default })
        {
            var estimator = _ml.Transforms.DescaFeatures("Features", "Image", options, stride: 3);
            IDataView fromGray = estimator.Apply(_ml.View(new SizedGrayRow(Gray())));
            IDataView fromML = estimator.Apply(_ml.View(new MLImageRow(image)));

            AssertSame(Dense(Gray(), 3, options), fromGray.Vectors()[0]);
            AssertSame(Dense(image.ToGrayImage(), 3, options), fromML.Vectors()[0]);
            var type = new VectorDataViewType(NumberDataViewType.Single, 5, 8, new DescaExtractor(options).Length);
            Assert.Equal([type, type], [fromGray.Schema["Features"].Type, fromML.Schema["Features"].Type]);
        }
    }

    [Fact]
    public void ImagesOfAnySizeGiveVectorsOfVariableLength()
    {
        GrayImage tiny = TestImages.Textured(1, 2);
        IDataView data = _ml.Transforms.DescaFeatures("Image").Apply(_ml.View<GrayRow>(new(Gray()), new(null), new(tiny)));

        Assert.False(((VectorDataViewType)data.Schema["Image"].Type).IsKnownSize);
        Assert.Equal([Dense(Gray()), [], Dense(tiny)], data.Vectors("Image"));
    }

    [Fact]
    public void AnEmptyPathGivesMissingValuesAndNotTheLastRows()
    {
        IDataView paths = _ml.View<PathRow>(new("brain-t1.png"), new(""), new("brain-t1.png"));
        var load = _ml.Transforms.LoadImages("Image", Repository.SampleImage(""), "Path");
        var describe = _ml.Transforms.DescaFeatures("Features", "Image", stride: 64);

        float[][] resized = load.Append(_ml.Transforms.ResizeImages("Image", 32, 32)).Append(describe).Apply(paths).Vectors();
        float[][] gray = load.Append(_ml.Transforms.ConvertToGrayscale("Image")).Append(describe).Apply(paths).Vectors();

        AssertMissing(Length, resized[1]);
        Assert.Empty(gray[1]);
        Assert.All(resized[0], value => Assert.True(float.IsFinite(value)));
        AssertSame(resized[0], resized[2]);
        AssertSame(gray[0], gray[2]);
    }

    [Fact]
    public void NothingIsReadUntilTheGetterIsCalled()
    {
        var row = new CountingImages(Gray());
        IDataView data = _ml.Transforms.DescaFeatures("Features", "Image").Apply(_ml.View(row));
        using DataViewRowCursor inactive = data.GetRowCursor([data.Schema["Tags"]]), active = data.GetRowCursor(data.Schema);
        ValueGetter<VBuffer<float>> getter = active.GetGetter<VBuffer<float>>(data.Schema["Features"]);

        Assert.True(inactive.MoveNext() && active.MoveNext());
        Assert.Contains("'Features' is not active", Assert.Throws<ArgumentOutOfRangeException>(
            () => inactive.GetGetter<VBuffer<float>>(data.Schema["Features"])).Message);
        Assert.False(inactive.IsColumnActive(data.Schema["Image"]));
        Assert.Throws<InvalidOperationException>(() => active.GetGetter<float>(data.Schema["Features"]));
        Assert.Equal(0, row.Reads);

        VBuffer<float> features = default;
        getter(ref features);
        Assert.Equal(1, row.Reads);
    }

    [Fact]
    public void TheCallersBufferIsReused()
    {
        IDataView data = _ml.Transforms.DescaFeatures("Features", "Image").Apply(_ml.View(new GrayRow(Gray())));
        float[] array = new float[Width * Height * Length + 7];
        var features = new VBuffer<float>(3, array);
        using DataViewRowCursor cursor = data.GetRowCursor(data.Schema);

        cursor.MoveNext();
        cursor.GetGetter<VBuffer<float>>(data.Schema["Features"])(ref features);

        AssertSame(Dense(Gray()), array.AsSpan(0, features.Length));
    }

    [Fact]
    public void ACursorSetGivesEveryRowOnce()
    {
        using var files = new Workspace();
        string[] paths = [.. Enumerable.Range(0, 3).Select(i => files.Write($"{i}.png", Gray(i)))];
        IDataView rows = _ml.Data.Cache(_ml.View([.. Enumerable.Range(0, 200).Select(i => new PathRow(paths[i % 3], X: i))]));
        IDataView data = _ml.Transforms.LoadGrayImages("Image", null, "Path")
            .Append(_ml.Transforms.DescaFeatures("Features", "Image", stride: 16))
            .Apply(rows);
        float[]?[] found = new float[200][];

        DataViewRowCursor[] cursors = data.GetRowCursorSet([data.Schema["X"], data.Schema["Features"]], 3);
        Parallel.ForEach(cursors, cursor =>
        {
            using DataViewRowCursor owned = cursor;
            (int x, VBuffer<float> features) = (0, default);
            while (cursor.MoveNext())
            {
                cursor.GetGetter<int>(data.Schema["X"])(ref x);
                cursor.GetGetter<VBuffer<float>>(data.Schema["Features"])(ref features);
                Assert.Null(Interlocked.Exchange(ref found[x], features.GetValues().ToArray()));
            }
        });

        Assert.True(cursors.Length > 1);
        Assert.All(found, (features, i) => AssertSame(Dense(ImageFile.ReadGray(paths[i % 3]), 16), features));
    }

    [Fact]
    public void AnOutputTooLargeForAVectorIsRefusedBeforeItIsAllocated()
    {
        var estimator = _ml.Transforms.DescaFeatures("Features", "Image");
        IDataView unsized = estimator.Apply(_ml.View(new GrayRow(new GrayImage(2000, 2000, new float[2000 * 2000]))));
        var sized = _ml.Transforms.LoadImages("Image", "", "Path").Append(_ml.Transforms.ResizeImages("Image", 4000, 3000));

        long before = GC.GetAllocatedBytesForCurrentThread();
        string late = RootCause<InvalidOperationException>(() => unsized.Vectors()).Message;
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
        string early = Assert.Throws<InvalidOperationException>(() => sized.Append(estimator).Fit(_ml.View<PathRow>())).Message;

        Assert.All([early, late], message => Assert.Matches("'Image'.*stride.*DescaPixelFeatures", message));
    }

    [Fact]
    public void AnImageOfAnotherSizeThanItsTypeIsRefused()
    {
        GrayImage turned = TestImages.Textured(Height, Width);
        using MLImage image = turned.ToMLImage();
        foreach (IDataView data in new[] { _ml.View(new MLImageRow(image)), _ml.View(new SizedGrayRow(turned)) })
        {
            foreach (IEstimator<ITransformer> estimator in SchemaTests.ImageTransforms(_ml))
            {
                Assert.Matches(
                    "'Image' is 14 wide and 23 high.*declares 23 wide and 14 high",
                    RootCause<InvalidOperationException>(() => estimator.Apply(data).Vectors()).Message);
            }
        }
    }

    [Fact]
    public void SlotsAreNamedByPixelUnlessTheVectorIsHuge()
    {
        var estimator = _ml.Transforms.DescaFeatures("Features", "Image", stride: 8);
        string[] names = estimator.Apply(_ml.View<SizedGrayRow>()).SlotNames();

        Assert.Equal(2 * 3 * Length, names.Distinct().Count());
        Assert.Equal($"pixel (8,8), {new DescaExtractor().SlotNames[5]}", names[4 * Length + 5]);
        Assert.False(estimator.Apply(_ml.View<LargeRow>()).Schema["Features"].HasSlotNames());
    }

    private sealed record LargeRow([property: ImageType(1000, 1000)] MLImage Image);
}
