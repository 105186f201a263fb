using static Desca.Tests.Data;

namespace Desca.Tests;

public class PixelFeaturesTests
{
    private readonly MLContext _ml = new(seed: 0);

    [Fact]
    public void EachSampledPixelOfEachImageIsARow()
    {
        GrayImage small = TestImages.Textured(3, 1);
        IDataView rows = _ml.Transforms.DescaPixelFeatures("Features", "Image", DascOptions.Default, stride: 10)
            .Apply(_ml.View<MaskedRow>(new(null, null), new(Gray(), null, "a"), new(null, null), new(small, null, "b")));

        Assert.Equal([0, 10, 20, 0, 10, 20, 0], rows.GetColumn<int>("X"));
        Assert.Equal([0, 0, 0, 10, 10, 10, 0], rows.GetColumn<int>("Y"));
        Assert.Equal("aaaaaab", string.Concat(rows.GetColumn<string>("Name")));
        AssertSame(
            [.. Dense(Gray(), 10, DascOptions.Default), .. Dense(small, 10, DascOptions.Default)],
            [.. rows.Vectors().SelectMany(vector => vector)]);
        Assert.Equal(new DescaExtractor(DascOptions.Default).SlotNames, rows.SlotNames());
    }

    [Fact]
    public void RowsAreRightAcrossBandsEvenWhenMostAreSkipped()
    {
        GrayImage image = TestImages.Textured(400, 180);
        IDataView rows = _ml.Transforms.DescaPixelFeatures("Features", "Image").Apply(_ml.View(new GrayRow(image)));
        using DataViewRowCursor cursor = rows.GetRowCursor([rows.Schema["Features"]]);
        ValueGetter<VBuffer<float>> getter = cursor.GetGetter<VBuffer<float>>(rows.Schema["Features"]);
        VBuffer<float> features = default;

        Assert.Throws<InvalidOperationException>(() => getter(ref features));
        int count = 0;
        for (; cursor.MoveNext(); count++)
        {
            Assert.Equal(count, cursor.Position);
            if (count is 5 or 70_001 or 400 * 180 - 1)
            {
                getter(ref features);
                AssertSame(At(image, count % 400, count / 400), features.GetValues());
            }
        }

        Assert.Equal(400 * 180, count);
        Assert.False(cursor.MoveNext());
    }

    [Fact]
    public void RowIdsAreUniqueAndTheSameOnEveryPass()
    {
        IDataView rows = _ml.Transforms.DescaPixelFeatures("Features", "Image")
            .Apply(_ml.View([.. Enumerable.Repeat(new GrayRow(Gray()), 100)]));

        List<DataViewRowId> ids = Ids(rows.GetRowCursor([]));

        Assert.Equal(100 * Width * Height, ids.Distinct().Count());
        Assert.Equal(ids, rows.GetRowCursorSet([], 4).SelectMany(Ids));
    }

    [Fact]
    public void OtherColumnsAreCarriedAlongWithoutBeingReadAgain()
    {
        var row = new CountingImages(Gray());
        IDataView rows = _ml.Transforms.DescaPixelFeatures("Features", "Image", stride: 4).Apply(_ml.View(row));

        DataDebuggerPreview preview = rows.Preview();

        Assert.Equal(1, row.Reads);
        Assert.Equal(6 * 4, preview.RowView.Length);
        Assert.All(preview.ColumnView[rows.Schema["Image"].Index].Values, image => Assert.IsType<GrayImage>(image));
        Assert.All(rows.Vectors("Tags"), tags => Assert.Equal([1, 2, 3], tags));
    }

    [Theory]
    [InlineData(SampleType.UInt8, 255, 11)]
    [InlineData(SampleType.UInt16, 65535, 2900)]
    public void LabelsAreTheValuesInTheMaskFile(SampleType type, int white, int step)
    {
        using var files = new Workspace();
        IDataView paths =
            _ml.View(new PathRow(files.Write("mask.png", TestImages.From(Width, 1, (x, _) => (float)x * step / white), type)));
        var pixels = _ml.Transforms.DescaPixelFeatures("Features", "Image", maskColumnName: "Image", whiteLabel: white);
        float[] expected = [.. Enumerable.Range(0, Width).Select(x => (float)x * step)];

        Assert.Equal(
            expected, _ml.Transforms.LoadGrayImages("Image", null, "Path").Append(pixels).Apply(paths).GetColumn<float>("Label"));
        if (type == SampleType.UInt8)
        {
            Assert.Equal(
                expected, _ml.Transforms.LoadImages("Image", "", "Path").Append(pixels).Apply(paths).GetColumn<float>("Label"));
        }
    }

    [Fact]
    public void AMissingMaskGivesMissingLabelsAndAMisfitOneAnError()
    {
        IDataView data = _ml.View<MaskedRow>(new(Gray(), Gray().Map(_ => 1)), new(Gray(), null));
        ITransformer model = _ml.Transforms.DescaPixelFeatures("Features", "Image", stride: 30, maskColumnName: "Mask").Fit(data);
        IDataView misfit = model.Transform(_ml.View(new MaskedRow(Gray(), TestImages.Textured(5, 5))));

        Assert.Equal([255, float.NaN], model.Transform(data).GetColumn<float>("Label"));
        Assert.Equal([float.NaN], model.Transform(_ml.View(new GrayRow(Gray()))).GetColumn<float>("Label"));
        Assert.Matches("'Mask' is 5×5.*'Image' is 23×14", RootCause<InvalidOperationException>(
            () => _ = misfit.GetColumn<float>("Label").ToArray()).Message);
    }

    [Fact]
    public void SdcaLearnsFromPixelRowsAndCrossValidationKeepsImagesWhole()
    {
        IDataView images = _ml.View([.. Enumerable.Range(0, 16).Select(i =>
            new MaskedRow(Stripes(i % 2 == 0, i), Gray().Map(_ => i % 2), $"pair {i / 2}"))]);
        IDataView rows = _ml.Transforms.DescaPixelFeatures("Features", "Image", stride: 4, maskColumnName: "Mask")
            .Append(_ml.Transforms.Conversion.ConvertType("Label", outputKind: DataKind.Boolean))
            .Apply(images);

        var folds = _ml.BinaryClassification.CrossValidate(
            rows, _ml.BinaryClassification.Trainers.SdcaLogisticRegression(
                maximumNumberOfIterations: 5), 2, samplingKeyColumnName: "Name");

        Assert.All(folds, fold => Assert.InRange(fold.Metrics.AreaUnderRocCurve, 0.99, 1));
        Assert.Empty(
            folds[0].ScoredHoldOutSet.GetColumn<string>("Name").Intersect(folds[1].ScoredHoldOutSet.GetColumn<string>("Name")));
    }

    private static List<DataViewRowId> Ids(DataViewRowCursor cursor)
    {
        using DataViewRowCursor owned = cursor;
        ValueGetter<DataViewRowId> getId = cursor.GetIdGetter();
        List<DataViewRowId> ids = [];
        for (DataViewRowId id = default; cursor.MoveNext(); ids.Add(id))
        {
            getId(ref id);
        }

        return ids;
    }
}
