using System.Drawing;
using BenchmarkDotNet.Attributes;

namespace Desca.Benchmarks;

/// <summary>Larger images, with the default descriptor unless the name says otherwise.</summary>
public class ScalingBenchmarks
{
    private readonly DescaExtractor _extractor = new();
    private readonly DescaExtractor _compact = new(DescaOptions.Compact);
    private readonly GrayImage _small = Workload.Image();
    private readonly GrayImage _tenfold = Workload.Image(1464, 1170);
    private readonly GrayImage _huge = Workload.Image(4000, 3000);
    private readonly float[] _buffer = new float[1464 * 1170 * 585];
    private readonly Point[] _points = [.. Enumerable.Range(0, 100).Select(i => new Point(i % 10 * 400 + 7, i / 10 * 300 + 7))];

    [Benchmark(Baseline = true)]
    public void PaperSize() => _extractor.Compute(_small, _buffer);

    [Benchmark]
    public void TenTimesThePixels() => _extractor.Compute(_tenfold, _buffer);

    [Benchmark]
    public void HundredPointsOfTwelveMegapixels() => _extractor.ComputePoints(_huge, _points, _buffer);

    [Benchmark]
    public void HundredCompactPointsOfTwelveMegapixels() => _compact.ComputePoints(_huge, _points, _buffer);

    [Benchmark]
    public int OrientationFieldOfTwelveMegapixels() =>
        OrientationField.Of(_huge, _compact.Layout.Orientation!.Scale, new Job(Environment.ProcessorCount)).Width;
}
