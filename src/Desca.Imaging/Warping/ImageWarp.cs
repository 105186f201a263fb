using System.Drawing;

namespace Desca;

/// <summary>Moves images onto a grid by a matrix or a flow. One warp serves any number of images and threads.</summary>
/// <remarks>
/// A warped pixel holds data if the nearest source pixel does, and pixels without data have no effect on their neighbours.
/// </remarks>
public sealed class ImageWarp
{
    private readonly Func<Size, PixelMap> _mapFor;

    /// <summary>A warp by a matrix that takes a point of the moving image to <paramref name="grid"/>.</summary>
    /// <exception cref="ArgumentException">The matrix is singular.</exception>
    public ImageWarp(Homography transform, ImageGrid grid)
        : this(transform, null, grid)
    {
    }

    /// <summary>
    /// A warp by a flow that leads from each pixel of <paramref name="grid"/> to its place in the moving image.
    /// </summary>
    /// <exception cref="ArgumentException">The flow and the grid differ in size.</exception>
    public ImageWarp(FlowField flow, ImageGrid grid)
        : this(Homography.Identity, flow ?? throw new ArgumentNullException(nameof(flow)), grid)
    {
    }

    /// <summary>A warp by the flow of an alignment if it has one, and otherwise by its matrix.</summary>
    public ImageWarp(AlignmentResult alignment, ImageGrid grid)
        : this((alignment ?? throw new ArgumentNullException(nameof(alignment))).Transform, alignment.Flow, grid)
    {
        if (alignment.FixedSize != grid.Size)
        {
            throw new ArgumentException("The grid is not of the size of the image that was aligned onto.", nameof(grid));
        }
    }

    private ImageWarp(Homography transform, FlowField? flow, ImageGrid grid)
    {
        Grid = grid ?? throw new ArgumentNullException(nameof(grid));
        if (flow is null)
        {
            CheckInvertible(transform);
            _mapFor = source => PixelMaps.Of(transform, source, grid.Size);
            return;
        }

        PixelMap map = flow.Width == grid.Width && flow.Height == grid.Height ? PixelMaps.Of(flow) : throw new ArgumentException(
            $"The flow has {flow.Width}×{flow.Height} pixels, but the fixed image has {grid.Width}×{grid.Height}. "
            + "A flow fits only the image that it starts from.",
            nameof(flow));
        _mapFor = _ => map;
    }

    /// <summary>The pixels of every warped image.</summary>
    public ImageGrid Grid { get; }

    /// <summary>How an image is read between its pixels; by default, linearly.</summary>
    public Interpolation Interpolation
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(Interpolation));
    }

    /// <summary>The most threads that one call uses; by default, one for each core.</summary>
    public int MaxThreads
    {
        get;
        init => field = OptionCheck.Threads(value);
    } = Environment.ProcessorCount;

    internal Job Job => new(MaxThreads);

    /// <summary>The image on <see cref="Grid"/>, with NaN where it does not reach.</summary>
    public GrayImage Apply(GrayImage image)
    {
        ArgumentNullException.ThrowIfNull(image);
        return MapFor(new(image.Width, image.Height)).Warp(image, Interpolation, Job);
    }

    /// <summary>The image on <see cref="Grid"/>, with its own sample type and channels.</summary>
    /// <remarks>
    /// Where it does not reach, it is transparent if it has alpha, has its file's no-data value if there is one, and is masked
    /// otherwise. <see cref="RasterImage.ToGrayImage()"/> gives NaN there in each case.
    /// </remarks>
    public RasterImage Apply(RasterImage image)
    {
        ArgumentNullException.ThrowIfNull(image);
        return RasterWarp.Warp(image, MapFor(new(image.Width, image.Height)), Interpolation, Job);
    }

    internal PixelMap MapFor(Size source) => _mapFor(source);

    private static void CheckInvertible(Homography transform)
    {
        try
        {
            _ = transform.Invert();
        }
        catch (InvalidOperationException error)
        {
            throw new ArgumentException("The matrix is singular, so it maps no image onto another.", nameof(transform), error);
        }
    }
}
