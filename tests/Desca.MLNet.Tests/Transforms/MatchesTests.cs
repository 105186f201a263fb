using System.Numerics;
using static Desca.Tests.Data;

namespace Desca.Tests;

public class MatchesTests
{
    private const int Side = 48, ShiftX = 5, ShiftY = -3;

    private static readonly Func<double, double, float> Scene = TestImages.Scene(seed: 4);
    private static readonly GrayImage First = TestImages.From(Side, Side, (x, y) => Scene(x, y));
    private static readonly GrayImage Second = TestImages.From(Side + 9, Side, (x, y) => 1 - Scene(x - ShiftX, y - ShiftY));
    private static readonly MatchSearchOptions Near = new() { SearchRadius = 8 };
    private static readonly double[] SecondToFirst = [1, 0, -ShiftX, 0, 1, -ShiftY, 0, 0, 1];

    private readonly MLContext _ml = new(seed: 0);

    [Fact]
    public void TheFeaturesAreThoseOfTheTwoPoints()
    {
        IDataView rows = _ml.Transforms.DescaMatches("Features", "A", "B", search: Near with { Stride = 16 })
            .Append(_ml.Transforms.DescaPointFeatures("PointA", "A", "XA", "YA"))
            .Append(_ml.Transforms.DescaPointFeatures("PointB", "B", "XB", "YB"))
            .Append(_ml.Transforms.DescaPairFeatures("Pair", "PointA", "PointB"))
            .Apply(_ml.View<Pair>(new(null, Second), new(First, Second), new(First, null)));

        Assert.Equal(Enumerable.Repeat<float[]>([1, 2, 3], 3 * 3).SelectMany(ranks => ranks), rows.GetColumn<float>("Rank"));
        Assert.Equal(rows.Vectors("Pair"), rows.Vectors());
        Assert.Equal(rows.SlotNames("Pair"), rows.SlotNames());
        Assert.Equal(
            rows.Vectors().Select(pair => pair[^1]), rows.GetColumn<float>("Distance"), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void TheMutualMatchesGiveTheAlignment()
    {
        Row[] rows = Read(_ml.Transforms.DescaMatches("Features", "A", "B").Apply(_ml.View(new Pair(First, Second))));

        Homography? fitted = Homography.Fit(
            rows.Where(row => row is { Rank: 1, IsMutual: true, Ratio: < 0.9f, Support: > 0.3f })
                .Select(row => new PointMatch(new(row.XA, row.YA), new(row.XB, row.YB))),
            AlignmentModel.Translation);

        Assert.InRange(Vector2.Distance(fitted!.Value.Apply(new Vector2(ShiftX, ShiftY)), Vector2.Zero), 0, 0.2);
    }

    [Fact]
    public void EachKindOfTruthLabelsTheRows()
    {
        double[] flow = [.. Enumerable.Repeat<double[]>([ShiftX, ShiftY], Side * Side).SelectMany(motion => motion)];
        double[] disparity = [.. Enumerable.Repeat<double>(-ShiftX, Side * Side)];

        foreach ((double[] truth, int dy) in new[] { (SecondToFirst, ShiftY), (flow, ShiftY), (disparity, 0) })
        {
            Row[] rows = Read(Labeller.Apply(_ml.View(new Pair(First, Second, truth))));

            Assert.Equal(
                rows.Select(row => double.Hypot(row.XB - row.XA - ShiftX, row.YB - row.YA - dy) <= 3),
                rows.Select(row => row.Label));
            Assert.InRange(rows.Count(row => row.Label), 20, rows.Length - 20);
        }
    }

    [Fact]
    public void AnUnknownTruthGivesNoRowsAndAnAbsentOneUnlabelledRows()
    {
        ITransformer model = Labeller.Fit(_ml.View<Pair>());
        double[] leftHalf = [.. Enumerable.Range(0, Side * Side).Select(i => i % Side < 24 ? 0 : double.PositiveInfinity)];

        Assert.Equal(
            [0, 8, 16], Read(model.Transform(_ml.View(new Pair(First, Second, leftHalf)))).Select(row => row.XA).Distinct());
        Assert.Equal(new bool[6 * 6 * 3], model.Transform(_ml.View(new Pair(First, Second))).GetColumn<bool>("Label"));
        Assert.Equal(new bool[6 * 6 * 3], model.Transform(_ml.View(new Unlabelled(First, Second))).GetColumn<bool>("Label"));
        Assert.Matches("'Truth' has 6 values.*48×48", RootCause<InvalidOperationException>(
            () => Read(model.Transform(_ml.View(new Pair(First, Second, new double[6]))))).Message);
    }

    [Fact]
    public void EachImageIsReadOnceAndOnlyWhenRowsAreAskedFor()
    {
        var row = new CountingImages(Gray());

        IDataView rows = _ml.Transforms.DescaMatches("Features", "Image", "Image").Apply(_ml.View(row));

        Assert.Equal(0, row.Reads);
        Assert.Equal(3 * 2 * 3, rows.Preview().RowView.Length);
        Assert.Equal(1, row.Reads);
    }

    [Fact]
    public void APredictionEngineIsRefused() => Assert.Contains("Call Transform", Assert.Throws<InvalidOperationException>(
        () => Labeller.Fit(_ml.View<Pair>()).GetRowToRowMapper(_ml.View<Pair>().Schema)).Message);

    private IEstimator<ITransformer> Labeller => _ml.Transforms.DescaMatches("Features", "A", "B", null, Near, "Truth");

    private Row[] Read(IDataView rows) =>
        [.. _ml.Data.CreateEnumerable<Row>(rows, reuseRowObject: false, ignoreMissingColumns: true)];

    private sealed record Pair(
        [property: GrayImageType] GrayImage? A, [property: GrayImageType] GrayImage? B, double[]? Truth = null);

    private sealed record Unlabelled([property: GrayImageType] GrayImage A, [property: GrayImageType] GrayImage B);

    private sealed class Row
    {
        public float XA { get; set; }

        public float YA { get; set; }

        public float XB { get; set; }

        public float YB { get; set; }

        public float Rank { get; set; }

        public float Ratio { get; set; }

        public float Support { get; set; }

        public bool IsMutual { get; set; }

        public bool Label { get; set; }
    }
}
