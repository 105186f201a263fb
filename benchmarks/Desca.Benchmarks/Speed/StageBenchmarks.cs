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
        Tile,
        Rows,
        Slots,
    }

    [Params("Default", "Paper", "Compact")]
    public string Preset { get; set; } = "";

    private DescaExtractor Extractor => new(
        Preset switch { "Paper" => DescaOptions.Paper, "Compact" => DescaOptions.Compact, _ => DescaOptions.Default })
    {
        MaxThreads = 1,
    };

    /// <summary>Reading the tile, and the variance floor.</summary>
    [Benchmark]
    public void UpToTheTile() => RunUpTo(Stage.Tile);

    /// <summary>What is computed once a position: the correlations and any pooling of them, or the orientation field.</summary>
    [Benchmark]
    public void UpToTheRows() => RunUpTo(Stage.Rows);

    /// <summary>Whole descriptors, written to a buffer that stays in the cache.</summary>
    [Benchmark]
    public void UpToTheSlots() => RunUpTo(Stage.Slots);

    [Benchmark(Baseline = true)]
    public void UpToMemory() => Extractor.Compute(_image, _buffer);

    private unsafe void RunUpTo(Stage last)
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
            float* cached = describer.Scratch.Take<float>(2 * extractor.Lanes * layer.Length);
            layer.Begin(tile, describer.Scratch);
            for (int row = 0; row < tile.Rows && last >= Stage.Rows; row++)
            {
                layer.MoveTo(row);
                for (int column = 0; column < tile.Columns && last >= Stage.Slots; column += extractor.Lanes)
                {
                    layer.Write(column, Math.Min(extractor.Lanes, tile.Columns - column), cached, layer.Length);
                }
            }
        }
    }
}
