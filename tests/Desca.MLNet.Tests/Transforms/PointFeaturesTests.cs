using CsCheck;
using Microsoft.ML.Transforms.Image;
using static Desca.Tests.Data;

namespace Desca.Tests;

public class PointFeaturesTests
{
    private const int Side = 200;

    private readonly MLContext _ml = new(seed: 0);

    [Fact]
    public void ThePointIsTheCentreUnlessColumnsNameIt()
    {
        IDataView data =
            _ml.View<GrayRow>(new(Gray(), 2.5f, 3.4f), new(Gray(), -0.4f, Height - 1), new(Gray(), float.NaN), new(null));

        float[][] centres = _ml.Transforms.DescaPointFeatures("Features", "Image").Apply(data).Vectors();
        IDataView points = _ml.Transforms.DescaPointFeatures("Features", "Image", "X", "Y").Apply(data);

        AssertSame(At(Gray(), 11, 7), centres[0]);
        AssertSame(At(Gray(), 3, 3), points.Vectors()[0]);
        AssertSame(At(Gray(), 0, Height - 1), points.Vectors()[1]);
        Assert.All([centres[3], .. points.Vectors()[2..]], features => AssertMissing(Length, features));
        Assert.Equal(new DescaExtractor().SlotNames, points.SlotNames());
    }

    [Theory]
    [InlineData(DataKind.Int32)]
    [InlineData(DataKind.Single)]
    [InlineData(DataKind.Int64)]
    [InlineData(DataKind.Double)]
    public void CoordinatesMayBeOtherNumbers(DataKind kind) => AssertSame(
        At(Gray(), 5, 9),
        _ml.Transforms.Conversion.ConvertType([new("X"), new("Y")], kind)
            .Append(_ml.Transforms.DescaPointFeatures("Features", "Image", "X", "Y"))
            .Apply(_ml.View(new WholeRow(Gray(), 5, 9)))
            .Vectors()[0]);

    [Theory]
    [InlineData(Width, 0)]
    [InlineData(0, -1)]
    [InlineData(float.PositiveInfinity, 0)]
    public void APointOutsideTheImageIsRefused(float x, float y) => Assert.Matches(
        "'X' and 'Y' is outside the 23×14 image",
        RootCause<InvalidOperationException>(() =>
            _ml.Transforms.DescaPointFeatures("Features", "Image", "X", "Y")
                .Apply(_ml.View(new GrayRow(Gray(), x, y)))
                .Vectors()).Message);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ThePartOfAnMLImageThatIsConvertedIsEnough(bool hasHoles)
    {
        // The dark half makes a part's scale and mean differ from the whole's.
        Func<double, double, float> scene = TestImages.Scene(1);
        using MLImage image = TestImages.From(Side, Side, (x, y) =>
            hasHoles && x % 60 == 0 && y % 60 == 0 ? float.NaN : scene(x, y) * (x < Side / 2 ? 0.1f : 1)).ToMLImage();
        GrayImage whole = image.ToGrayImage();
        Gen<DescriptorOptions> presets = OneOf<DescriptorOptions>(
            DescaOptions.Default, DescaOptions.Paper, DescaOptions.Extended, DascOptions.Default, LssOptions.Default);

        Gen.Select(Gen.OneOf(presets, RandomOptions.Any.Where(IsValid)), Gen.Int[0, Side - 1], Gen.Int[0, Side - 1]).Sample(
            (options, x, y) => AssertSame(
                At(whole, x, y, options),
                _ml.Transforms.DescaPointFeatures("Features", "Image", "X", "Y", options)
                    .Apply(_ml.View(new SquareRow(image, x, y)))
                    .Vectors()[0]),
            seed: "0000000000a1", iter: 60, threads: 1);
    }

    [Fact]
    public void ManyPointsOnALargeImageDoNotConvertOrDecodeItForEachRow()
    {
        using var files = new Workspace();
        var large = new GrayImage(1500, 1500, new float[1500 * 1500]);
        string[] paths = [files.Write("a.pgm", large), files.Write("b.pgm", large)];
        using MLImage image = large.ToMLImage();
        var describe = _ml.Transforms.DescaPointFeatures("Features", "Image", "X", "Y");
        IDataView[] views =
        [
            describe.Apply(_ml.View([.. Enumerable.Range(0, 100).Select(i => new LargeRow(image, i, i))])),
            _ml.Transforms.LoadGrayImages("Image", null, "Path").Append(describe)
                .Apply(_ml.View([.. Enumerable.Range(0, 100).Select(i => new PathRow(paths[i % 2], i, i))])),
        ];

        foreach (IDataView view in views)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(100, view.Vectors().Length);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10L * sizeof(float) * large.Pixels.Length);
        }
    }

    private static bool IsValid(DescriptorOptions options) => Record.Exception(() => new DescaExtractor(options)) is null;

    private sealed record WholeRow([property: GrayImageType] GrayImage Image, int X, int Y);

    private sealed record SquareRow([property: ImageType(Side, Side)] MLImage Image, int X, int Y);

    private sealed record LargeRow([property: ImageType(1500, 1500)] MLImage Image, int X, int Y);
}
