using System.Drawing;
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

        GrayImage? first = engine.Predict(row).Image;
        Assert.Same(first, engine.Predict(row).Image);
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
