using System.Drawing;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>
/// The pixels of an output file: the fixed grid, perhaps cropped, stored as the fixed file stores it or upright.
/// </summary>
internal sealed class OutputGrid
{
    private readonly Rectangle _area;
    private readonly StoredGrid _stored;

    public OutputGrid(ImageGrid grid, Rectangle? crop, bool keepsOrientation)
    {
        var whole = new Rectangle(Point.Empty, grid.Size);
        (Fixed, _area) = (grid, crop ?? whole);
        if (_area.Width <= 0 || _area.Height <= 0 || !whole.Contains(_area))
        {
            throw new ArgumentOutOfRangeException(
                nameof(crop), $"The crop must have pixels and lie within the {grid.Width}×{grid.Height} of the grid.");
        }

        _stored = new(_area.Size, keepsOrientation ? grid.Stored.Orientation : 1);
    }

    public ImageGrid Fixed { get; }

    public Size Size => _stored.Size;

    /// <summary>Whether the fixed file is stored another way round than the output.</summary>
    public bool IsTurned => _stored.Orientation != Fixed.Stored.Orientation;

    public PixelSize? MeasuredPixel => SwapsAxes ? Fixed.MeasuredPixel?.Transposed : Fixed.MeasuredPixel;

    public Lens Lens => IsTurned ? Lens.None : Lens.Of(Fixed.Tags, _area.Size == Fixed.Size ? null : Corner);

    /// <summary>The orientation and the georeferencing of a TIFF output.</summary>
    public TagSet Placement
    {
        get
        {
            TagSet tags = Fixed.GeoReference?.ToTags(Corner) ?? new();
            bool isTagged = _stored.Orientation != 1 || Fixed.Tags[TiffTag.ORIENTATION] is not null;
            tags[TiffTag.ORIENTATION] = isTagged ? TagValue.Shorts(_stored.Orientation) : null;
            return tags;
        }
    }

    private Point Corner => Fixed.Stored.CornerOf(_area);

    private bool SwapsAxes => IsTurned && Fixed.Stored.IsTransposed;

    /// <summary>The resolution tags: the fixed file's own, unless <paramref name="pixel"/> is known from elsewhere.</summary>
    public TagSet Resolution(PixelSize? pixel)
    {
        TagSet own = Fixed.Tags.Only(PixelSize.ResolutionTags);
        if (SwapsAxes)
        {
            (own[TiffTag.XRESOLUTION], own[TiffTag.YRESOLUTION]) = (own[TiffTag.YRESOLUTION], own[TiffTag.XRESOLUTION]);
        }

        return pixel is PixelSize size && size != PixelSize.Of(own) ? size.ToTags() : own;
    }

    /// <summary>Where each stored pixel of the output lies in an upright image of size <paramref name="source"/>.</summary>
    public PixelMap Map(ImageWarp warp, Size source)
    {
        PixelMap upright = warp.MapFor(source).Crop(_area);
        return _stored.Orientation == 1 ? upright : upright with
        {
            Width = Size.Width,
            Height = Size.Height,
            SourceOf = (x, y) =>
            {
                Point pixel = _stored.UprightOf(x, y);
                return upright.SourceOf(pixel.X, pixel.Y);
            },
        };
    }

    public RasterImage Warp(RasterImage image, ImageWarp warp) =>
        RasterWarp.Warp(image, Map(warp, new(image.Width, image.Height)), warp.Interpolation, warp.Job);
}
