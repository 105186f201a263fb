namespace Desca.Cli;

/// <summary>What the user asked of the files that <c>align</c> or <c>warp</c> writes.</summary>
internal sealed record WarpSettings
{
    public Interpolation Interpolation { get; init; }

    public int Threads { get; init; } = 1;

    /// <summary>What to read of each moving image.</summary>
    public required ImageReadOptions ReadOptions { get; init; }

    /// <summary>Whether every page is written, and not only the one that is read.</summary>
    public bool AllPages { get; init; }

    public bool Crop { get; init; }

    public bool SkipExisting { get; init; }

    public ImageWarp WarpBy(Homography transform, FlowField? flow, ImageGrid grid) => flow is null
        ? new(transform, grid) { Interpolation = Interpolation, MaxThreads = Threads }
        : new(flow, grid) { Interpolation = Interpolation, MaxThreads = Threads };
}
