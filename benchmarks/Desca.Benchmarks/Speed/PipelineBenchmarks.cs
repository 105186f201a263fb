using BenchmarkDotNet.Attributes;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms.Image;

namespace Desca.Benchmarks;

/// <summary>What an IDataView adds to the kernel: a cursor and, for an MLImage, the conversion to grey.</summary>
[MemoryDiagnoser]
public class PipelineBenchmarks
{
    private readonly DescaExtractor _extractor = new();
    private readonly GrayImage _image;
    private readonly IDataView _fromGrayImage;
    private readonly IDataView _fromMLImage;
    private readonly float[] _buffer;

    public PipelineBenchmarks()
    {
        var ml = new MLContext();
        MLImage source = Workload.Image().ToMLImage();
        _image = source.ToGrayImage();
        IDataView data = ml.Data.LoadFromEnumerable([new Row(_image, source)]);
        _fromGrayImage = ml.Transforms.DescaFeatures("Features", nameof(Row.Gray)).Fit(data).Transform(data);
        _fromMLImage = ml.Transforms.DescaFeatures("Features", nameof(Row.Colour)).Fit(data).Transform(data);
        _buffer = new float[Workload.Width * Workload.Height * _extractor.Length];
    }

    [Benchmark(Baseline = true)]
    public void BareKernel() => _extractor.Compute(_image, _buffer);

    [Benchmark]
    public void GrayImageColumn() => Read(_fromGrayImage);

    [Benchmark]
    public void MLImageColumn() => Read(_fromMLImage);

    private void Read(IDataView view)
    {
        var features = new VBuffer<float>(_buffer.Length, _buffer);
        using DataViewRowCursor cursor = view.GetRowCursor([view.Schema["Features"]]);
        cursor.MoveNext();
        cursor.GetGetter<VBuffer<float>>(view.Schema["Features"])(ref features);
    }

    private sealed record Row(
        [property: GrayImageType] GrayImage Gray, [property: ImageType(Workload.Height, Workload.Width)] MLImage Colour);
}
