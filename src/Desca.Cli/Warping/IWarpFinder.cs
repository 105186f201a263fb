namespace Desca.Cli;

/// <summary>Where a batch gets the warp of each image from: an alignment, or a saved matrix or flow.</summary>
internal interface IWarpFinder
{
    /// <summary>The fixed image, under the warp that leaves it in place.</summary>
    WarpInput Fixed { get; }

    /// <summary>The files besides the warped image that <see cref="Find"/> writes for a task.</summary>
    IEnumerable<string> FurtherOutputs(WarpTask task);

    /// <summary>The warp of an image, and the page of it that is read.</summary>
    /// <exception cref="RefusalException">The image cannot be aligned.</exception>
    (ImageWarp Warp, RasterImage Decoded) Find(WarpTask task, ImageSource source);
}
