namespace Desca.Cli;

/// <summary>One warp, from a saved matrix or flow, for every image of a batch.</summary>
internal sealed class SavedWarp(ImageWarp warp, WarpInput fixedImage) : IWarpFinder
{
    public WarpInput Fixed => fixedImage;

    public IEnumerable<string> FurtherOutputs(WarpTask task) => [];

    public (ImageWarp Warp, RasterImage Decoded) Find(WarpTask task, ImageSource source) => (warp, source.Read());
}
