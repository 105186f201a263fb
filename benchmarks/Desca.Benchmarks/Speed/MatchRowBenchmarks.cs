using BenchmarkDotNet.Attributes;
using Microsoft.ML;

namespace Desca.Benchmarks;

/// <summary>The time to search one point's 25×25 window and have a linear classifier score the result.</summary>
public class MatchRowBenchmarks
{
    private const int Radius = 12, Stride = 8;
    private const int Points = (Workload.Width + Stride - 1) / Stride * ((Workload.Height + Stride - 1) / Stride);

    private readonly IDataView _window;
    private readonly IDataView _matches;

    public MatchRowBenchmarks()
    {
        var ml = new MLContext(seed: 0);
        GrayImage a = Workload.Image(), b = Homography.Translation(3, 2).Warp(a, a.Width, a.Height);
        IDataView window = ml.Data.LoadFromEnumerable(
            from y in Enumerable.Range(100 - Radius, 2 * Radius + 1)
            from x in Enumerable.Range(100 - Radius, 2 * Radius + 1)
            select new PointPair(a, 100, 100, b, x, y, Label: (x, y) == (103, 102)));
        var model = ml.Transforms.DescaPointFeatures("First", "A", "XA", "YA")
            .Append(ml.Transforms.DescaPointFeatures("Second", "B", "XB", "YB"))
            .Append(ml.Transforms.DescaPairFeatures("Features", "First", "Second"))
            .Append(ml.BinaryClassification.Trainers.LbfgsLogisticRegression(l1Regularization: 0))
            .Fit(window);
        IDataView pair = ml.Data.TakeRows(window, 1);
        var search = new MatchSearchOptions { SearchRadius = Radius, Stride = Stride };
        _window = model.Transform(window);
        _matches = model.LastTransformer.Transform(
            ml.Transforms.DescaMatches("Features", "A", "B", search: search).Fit(pair).Transform(pair));
    }

    [Benchmark(Baseline = true)]
    public int ARowForEachPixelOfTheWindow() => Read(_window, "Score");

    [Benchmark(OperationsPerInvoke = Points)]
    public int DescaMatches() => Read(_matches, "Score");

    [Benchmark(OperationsPerInvoke = Points)]
    public int DescaMatchesWithTheMutualCheck() => Read(_matches, "Score", "IsMutual");

    private static int Read(IDataView view, params string[] columns)
    {
        using DataViewRowCursor cursor = view.GetRowCursor(columns.Select(name => view.Schema[name]));
        ValueGetter<float> getScore = cursor.GetGetter<float>(view.Schema["Score"]);
        int rows = 0;
        for (float score = 0; cursor.MoveNext(); rows++)
        {
            getScore(ref score);
        }

        return rows;
    }

    private sealed record PointPair(
        [property: GrayImageType] GrayImage A, int XA, int YA, [property: GrayImageType] GrayImage B, int XB, int YB, bool Label);
}
