using System.Drawing;
using System.Runtime.CompilerServices;
using static Desca.Tests.Data;

namespace Desca.Tests;

public sealed class LoadGrayImagesTests : IDisposable
{
    private readonly MLContext _ml = new(seed: 0);
    private readonly Workspace _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void FilesKeepTheirFullDepth()
    {
        GrayImage kelvin =
            Gray().Map(pixel => 290 + 20 * pixel), sliver = Gray().Map(pixel => MathF.Round(30000 + 200 * pixel) / 65535);
        _files.Write("kelvin.tif", kelvin, SampleType.Float32);
        _files.Write("sliver é.png", sliver, SampleType.UInt16);

        GrayImage?[] images =
            Load(_ml.Transforms.LoadGrayImages("Image", _files.Folder, "Path"), "kelvin.tif", "", "sliver é.png");

        AssertSame(kelvin.Pixels, images[0]!.Pixels);
        Assert.Null(images[1]);
        AssertSame(sliver.Pixels, images[2]!.Pixels);
    }

    [Fact]
    public void AChannelCanBeChosen()
    {
        File.WriteAllText(_files["colour.ppm"], "P3 1 1 255 0 51 255\n");

        GrayImage?[] images =
            Load(_ml.Transforms.LoadGrayImages("Image", _files.Folder, "Path", new() { Channel = 1 }), "colour.ppm");

        Assert.Equal(0.2f, images[0]![0, 0]);
    }

    [Fact]
    public void ImagesOfADeclaredSizeCanBeReadIntoAPropertyWithoutOne()
    {
        // No attribute in this project has this size, so nothing else registers its type.
        _files.Write("a.png", TestImages.Textured(7, 31));
        var load = _ml.Transforms.LoadGrayImages("Image", _files.Folder, "Path", imageSize: new Size(7, 31));

        Assert.Equal(31, Load(load, "a.png")[0]!.Height);
    }

    [Theory]
    [InlineData("absent.png", "absent.png.*no such file")]
    [InlineData("text.png", "text.png")]
    [InlineData("small.png", "small.png.*2×3, but imageSize declares 23×14")]
    public void ABadFileIsNamedWithTheCause(string name, string message)
    {
        File.WriteAllText(_files["text.png"], "not an image");
        _files.Write("small.png", TestImages.Textured(2, 3));
        var load = _ml.Transforms.LoadGrayImages("Image", _files.Folder, "Path", imageSize: new Size(Width, Height));

        Assert.Matches(message, Assert.Throws<ImageFileException>(() => Load(load, name)).Message);
    }

    [Fact]
    public void AnEngineSeesAFileThatWasReplaced()
    {
        var row = new PathRow(_files.Write("frame.pgm", Gray(1)));
        ITransformer model = _ml.Transforms.LoadGrayImages("Image", null, "Path").Fit(_ml.View(row));
        using var engine = _ml.Model.CreatePredictionEngine<PathRow, Loaded>(model);

        // A full garbage collection between two calls may make the engine read the file again.
        Assert.InRange(Enumerable.Range(0, 20).Select(_ => engine.Predict(row).Image).Distinct().Count(), 1, 10);
        _files.Write("frame.pgm", Gray(2));
        File.SetLastWriteTimeUtc(row.Path, DateTime.UtcNow.AddMinutes(1));

        AssertSame(ImageFile.ReadGray(row.Path).Pixels, engine.Predict(row).Image!.Pixels);
    }

    [Fact]
    public void OnlyAFewFilesAreKept()
    {
        string[] paths = [.. Enumerable.Range(0, 40).Select(i => _files.Write($"{i}.pgm", Gray()))];

        GrayImage?[] images = Load(_ml.Transforms.LoadGrayImages("Image", null, "Path"), [.. paths, paths[30], paths[0]]);

        Assert.Same(images[30], images[^2]);
        Assert.NotSame(images[0], images[^1]);
    }

    [Fact]
    public void DisposedEnginesLetGoOfTheirFiles()
    {
        var row = new PathRow(_files.Write("frame.pgm", Gray()));
        ITransformer model = _ml.Transforms.LoadGrayImages("Image", null, "Path")
            .Append(_ml.Transforms.DescaPointFeatures("Features", "Image"))
            .Fit(_ml.View(row));
        PredictionEngine<PathRow, Loaded>[] engines =
            [.. Enumerable.Range(0, 2).Select(_ => _ml.Model.CreatePredictionEngine<PathRow, Loaded>(model))];

        WeakReference[] images = [.. engines.Select(engine => UseAndDispose(engine, row))];
        GC.Collect();

        Assert.All(images, image => Assert.False(image.IsAlive));
        GC.KeepAlive(engines);
    }

    [Fact]
    public void ASizeCanBeSetAtRunTime()
    {
        // Nothing else in this project has this size.
        SchemaDefinition schema = SchemaDefinition.Create(typeof(GrayRow));
        schema["Image"].ColumnType = new GrayImageDataViewType(height: 9, width: 37);
        GrayImage image = TestImages.Textured(37, 9);

        IDataView features = _ml.Transforms.DescaFeatures("Features", "Image", stride: 8)
            .Apply(_ml.Data.LoadFromEnumerable([new GrayRow(image)], schema));

        Assert.Equal([2, 5, Length], ((VectorDataViewType)features.Schema["Features"].Type).Dimensions.ToArray());
        AssertSame(Dense(image, 8), features.Vectors()[0]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference UseAndDispose(PredictionEngine<PathRow, Loaded> engine, PathRow row)
    {
        using (engine)
        {
            var image = new WeakReference(Assert.IsType<GrayImage>(engine.Predict(row).Image));

            // ML.NET itself keeps the last value of each output column.
            Assert.Null(engine.Predict(new PathRow("")).Image);
            return image;
        }
    }

    private GrayImage?[] Load(IEstimator<ITransformer> estimator, params string[] paths) =>
    [
        .. _ml.Data.CreateEnumerable<Loaded>(
            estimator.Apply(_ml.View([.. paths.Select(path => new PathRow(path))])), reuseRowObject: false)
            .Select(row => row.Image),
    ];

    private sealed class Loaded
    {
        [GrayImageType]
        public GrayImage? Image { get; set; }
    }
}
