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

    [Params("Default", "Paper", "Compact")]
    public string Preset { get; set; } = "";

    private DescaExtractor Extractor => new(
        Preset switch { "Paper" => DescaOptions.Paper, "Compact" => DescaOptions.Compact, _ => DescaOptions.Default })
    {
        MaxThreads = 1,
    };

    /// <summary>Reading the tile, and the variance floor.</summary>
    [Benchmark]
    public void UpToTheTile() => Run(withRows: false);

    /// <summary>What is computed once a position: the correlations and any pooling of them, or the orientation field.</summary>
    [Benchmark]
    public void UpToTheRows() => Run(withRows: true);

    [Benchmark(Baseline = true)]
    public void UpToMemory() => Extractor.Compute(_image, _buffer);

    private void Run(bool withRows)
    {
        DescaExtractor extractor = Extractor;
        using var describer = TileDescriber.Create(extractor.Layout, _image, extractor.Lanes);
        Layer layer = describer.Layers.Single();
        var grid = new Tile(0, 0, _image.Width, _image.Height, 1);
        Size size = TileSize.For(grid, extractor.Layout, 1);
        foreach (Tile tile in
            from top in Enumerable.Sequence(0, grid.Rows - 1, size.Height)
            from left in Enumerable.Sequence(0, grid.Columns - 1, size.Width)
            select grid.Part(left, top, size))
        {
            describer.Scratch.Reset();
            layer.Begin(tile, describer.Scratch);
            for (int row = 0; row < tile.Rows && withRows; row++)
            {
                layer.MoveTo(row);
            }
        }
    }
}
