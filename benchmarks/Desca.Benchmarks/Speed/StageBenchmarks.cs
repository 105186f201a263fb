using System.Drawing;
using BenchmarkDotNet.Attributes;

namespace Desca.Benchmarks;

/// <summary>
/// The stages are fused, so each benchmark runs them up to one, on one thread. The differences are the stages' own times.
/// </summary>
public class StageBenchmarks
{
    private readonly GrayImage _image = Workload.Image();
    private readonly float[] _buffer = new float[Workload.Width * Workload.Height * 585];

    private enum Stage
    {
        Floor,
        Volume,
        Gate,
    }

    [Params("Default", "Paper")]
    public string Preset { get; set; } = "";

    private DescaExtractor Extractor => new(Preset == "Paper" ? DescaOptions.Paper : DescaOptions.Default) { MaxThreads = 1 };

    [Benchmark]
    public void UpToTheVarianceFloor() => RunUpTo(Stage.Floor);

    [Benchmark]
    public void UpToTheCorrelations() => RunUpTo(Stage.Volume);

    [Benchmark]
    public void UpToPoolingAndGate() => RunUpTo(Stage.Gate);

    [Benchmark(Baseline = true)]
    public void UpToNormAndWriting() => Extractor.Compute(_image, _buffer);

    private void RunUpTo(Stage last) =>
        (SimdMath.BestLanes switch { 16 => RunUpTo<Simd512>, 8 => RunUpTo<Simd256>, _ => (Action<Stage>)RunUpTo<Simd128> })(last);

    private unsafe void RunUpTo<TV>(Stage last)
        where TV : unmanaged, ISimd<TV>
    {
        DescriptorLayout layout = Extractor.Layout;
        var layer = new SurfaceLayer<TV>(layout.Surfaces!, _image);
        var grid = new Tile(0, 0, _image.Width, _image.Height, 1);
        Size size = TileSize.For(grid, layout, 1);
        using var scratch = new Scratch();
        foreach (Tile tile in
            from top in Enumerable.Sequence(0, grid.Rows - 1, size.Height)
            from left in Enumerable.Sequence(0, grid.Columns - 1, size.Width)
            select grid.Part(left, top, size))
        {
            scratch.Reset();
            float* cached = scratch.Take<float>(TV.Lanes * layer.Length);
            layer.Begin(tile, scratch);
            for (int row = 0; row < tile.Rows && last >= Stage.Volume; row++)
            {
                layer.MoveTo(row);
                for (int column = 0; column < tile.Columns && last >= Stage.Gate; column += TV.Lanes)
                {
                    layer.Write(column, TV.Lanes, cached, layer.Length);
                }
            }
        }
    }
}
