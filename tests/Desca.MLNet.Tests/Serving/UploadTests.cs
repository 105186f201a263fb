using static Desca.Tests.Data;

namespace Desca.Tests;

public sealed class UploadTests : IDisposable
{
    private readonly MLContext _ml = new(seed: 0);
    private readonly Workspace _files = new();
    private readonly string _path;

    public UploadTests() => _path = _files.Write("deep.png", Gray().Map(pixel => pixel / 64), SampleType.UInt16);

    private byte[] Bytes => File.ReadAllBytes(_path);

    private float[] Expected => Dense(ImageFile.ReadGray(_path).Resize(16, 12), stride: 8);

    public void Dispose() => _files.Dispose();

    [Fact]
    public void AColumnOfBytesIsDecodedAtFullDepth()
    {
        float[][] features = Pipeline("Image").Apply(_ml.View<Upload>(new(Bytes), new(null), new([]))).Vectors();

        AssertSame(Expected, features[0]);
        Assert.All(features[1..], missing => AssertMissing(Expected.Length, missing));
    }

    [Fact]
    public void AModelTrainedOnPathsTakesBytesAndImages()
    {
        IDataView paths = _ml.View(new PathRow(_path));
        _ml.Model.Save(Pipeline("Path").Fit(paths), paths.Schema, _files["model.zip"]);
        ITransformer model = _ml.Model.Load(_files["model.zip"], out _);
        using MLImage shallow = Gray().ToMLImage();

        AssertSame(Expected, Predict(model, new Upload(Bytes)));
        AssertSame(Expected, Predict(model, new GrayRow(ImageFile.ReadGray(_path))));
        AssertSame(Dense(shallow.ToGrayImage().Resize(16, 12), stride: 8), Predict(model, new MLImageRow(shallow)));
        AssertSame(Expected, Predict(model, new PathOrUpload(null, Bytes)));
        AssertSame(Expected, Predict(model, new PathOrUpload(_path, [1, 2, 3])));
        AssertSame(Expected, model.Transform(_ml.View(new Upload(Bytes))).Vectors()[0]);
    }

    [Fact]
    public void TextInTheImageColumnIsNeverOpenedAsAPath()
    {
        ITransformer model = Pipeline("Path").Fit(_ml.View(new PathRow(_path)));

        Assert.Contains("'Path'", RootCause<ArgumentOutOfRangeException>(() => Predict(model, new Text(_path))).Message);
    }

    [Fact]
    public void AnEngineNamesTheCauseOfABadUploadAndCarriesOn()
    {
        using var engine = _ml.Model.CreatePredictionEngine<Upload, FeaturesRow>(Pipeline("Image").Fit(_ml.View<Upload>()));

        Assert.StartsWith(
            "Cannot read", Assert.Throws<ImageFileException>(() => engine.Predict(new Upload(Bytes[..60]))).Message);
        AssertSame(Expected, engine.Predict(new Upload(Bytes)).Features);
    }

    [Fact]
    public void ASavedModelKeepsItsPixelLimit()
    {
        IDataView uploads = _ml.View(new Upload(Bytes));
        var load = _ml.Transforms.LoadGrayImages("Image", null, options: new() { MaxPixels = Width * Height - 1 });
        _ml.Model.Save(load.Append(Pipeline("Image")).Fit(uploads), uploads.Schema, _files["model.zip"]);
        ITransformer model = _ml.Model.Load(_files["model.zip"], out _);

        Assert.Matches("23×14.*limit", Assert.Throws<ImageFileException>(() => Predict(model, new Upload(Bytes))).Message);
    }

    private IEstimator<ITransformer> Pipeline(string input) => _ml.Transforms.LoadGrayImages("Image", null, input)
        .Append(_ml.Transforms.ResizeGrayImages("Image", 16, 12))
        .Append(_ml.Transforms.DescaFeatures("Features", "Image", stride: 8));

    private float[] Predict<TRow>(ITransformer model, TRow row)
        where TRow : class
    {
        using var engine = _ml.Model.CreatePredictionEngine<TRow, FeaturesRow>(model);
        return engine.Predict(row).Features;
    }

    private sealed record Upload(byte[]? Image);

    private sealed record PathOrUpload(string? Path, byte[] Image);

    private sealed record Text(string Image);
}
