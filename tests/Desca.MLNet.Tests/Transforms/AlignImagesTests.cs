using System.Numerics;
using static Desca.Tests.Data;

namespace Desca.Tests;

public class AlignImagesTests
{
    private const int Side = 96;

    private static readonly Func<double, double, float> Scene = TestImages.Scene(seed: 3);
    private static readonly GrayImage Fixed = TestImages.From(Side, Side, (x, y) => Scene(x, y));
    private static readonly ImageAligner Shifts = new() { Model = AlignmentModel.Translation };

    private readonly MLContext _ml = new(seed: 0);

    [Fact]
    public void AnEngineAlignsEachRowAndGivesMissingValuesForThoseThatItCannot()
    {
        ITransformer model = _ml.Transforms.AlignImages("Aligned", "Fixed", "Moving", Shifts)
            .Append(_ml.Transforms.DescaFeatures("Features", "Aligned", stride: Side / 2))
            .Fit(_ml.View<Pair>());
        using var engine = _ml.Model.CreatePredictionEngine<Pair, Result>(model);

        Result first = engine.Predict(new(Fixed, Shifted(7, -4))), second = engine.Predict(new(Fixed, Shifted(-3, 5)));
        Result missing = engine.Predict(new(Fixed, null));
        var random = new Random(0);
        GrayImage[] hopeless = [TestImages.From(Side, Side, (_, _) => random.NextSingle()), Fixed.Map(_ => 1), Gray()];
        Result[] refused = [.. hopeless.Select(moving => engine.Predict(new(Fixed, moving)))];

        Assert.Equal([1, 0, -7, 0, 1, 4, 0, 0, 1], first.Transform, (a, b) => Math.Abs(a - b) < 0.2);
        Assert.Equal([1, 0, 3, 0, 1, -5, 0, 0, 1], second.Transform, (a, b) => Math.Abs(a - b) < 0.2);
        Assert.Equal(1 - Fixed[40, 50], first.Aligned![40, 50], 0.05);
        Assert.Equal(float.NaN, missing.AlignmentScore);
        Assert.All(refused, result => Assert.True(result.AlignmentScore < first.AlignmentScore));
        Assert.All([missing, .. refused], result =>
        {
            Assert.Null(result.Aligned);
            Assert.Equal(Enumerable.Repeat(double.NaN, 9), result.Transform);
            AssertMissing(2 * 2 * Length, result.Features);
        });
    }

    [Fact]
    public void APairIsAlignedOnceForAllColumnsAndNotAtAllIfNoneIsRead()
    {
        var row = new CountingImages(Fixed);
        IDataView data = _ml.Transforms.AlignImages("Aligned", "Image", "Image", Shifts).Apply(_ml.View(row));

        Assert.Single(data.Vectors("Tags"));
        Assert.Equal(0, row.Reads);
        Assert.Single(_ml.Transforms.DropColumns("Image").Apply(data).Preview().RowView);
        Assert.Equal(2, row.Reads);
    }

    [Fact]
    public void TheTransformLabelsMatches()
    {
        IDataView rows = _ml.Transforms.AlignImages("Aligned", "Fixed", "Moving", Shifts)
            .Append(_ml.Transforms.DescaMatches("Pair", "Fixed", "Moving", null, new() { Stride = 24 }, "Transform"))
            .Apply(_ml.View(new Pair(Fixed, Shifted(7, 4)), new Pair(Fixed, Fixed.Map(_ => 1))));
        rows = _ml.Data.Cache(rows, "XA", "YA", "XB", "YB", "Label");
        IEnumerable<Vector2> Points(string x, string y) => rows.GetColumn<float>(x).Zip(rows.GetColumn<float>(y), Vector2.Create);

        IEnumerable<float> errors = Points("XA", "YA").Zip(Points("XB", "YB"), (a, b) => Vector2.Distance(b - a, new(7, 4)));

        Assert.Equal(4 * 4 * 3, errors.Count());
        Assert.Contains(true, rows.GetColumn<bool>("Label"));
        Assert.All(errors.Zip(rows.GetColumn<bool>("Label")), row => Assert.True(row.Second ? row.First < 3.3 : row.First > 2.7));
    }

    private static GrayImage Shifted(int dx, int dy) => TestImages.From(Side + 10, Side, (x, y) => 1 - Scene(x - dx, y - dy));

    private sealed record Pair(
        [property: GrayImageType(Side, Side)] GrayImage Fixed, [property: GrayImageType] GrayImage? Moving);

    private sealed class Result
    {
        [GrayImageType]
        public GrayImage? Aligned { get; set; }

        public double[] Transform { get; set; } = [];

        public float AlignmentScore { get; set; }

        public float[] Features { get; set; } = [];
    }
}
