using System.Numerics.Tensors;

namespace Desca;

/// <summary>Collects the pixels that warped images left blank, and finds how a TIFF file can tell them from real zeros.</summary>
/// <remarks>
/// A no-data value serves more programs than a mask, and holds for each band and page by itself. But 0 can be that value only
/// if no real sample is 0.
/// </remarks>
internal sealed class BlankPixels
{
    private Plane<byte>? _covered;
    private bool _hasRealZero;

    /// <summary>The pixels that all the images cover, if a no-data value cannot mark the others.</summary>
    public Plane? Mask => _hasRealZero ? _covered : null;

    public void Add(RasterImage warped)
    {
        var mask = (Plane<byte>?)warped.Mask;
        _hasRealZero = _hasRealZero
            || (MarksWithZero(warped) && warped.Planes.Any(plane => plane.HasZero(mask is null ? [] : mask.Samples)));
        _covered ??= mask;
        if (mask is not null)
        {
            TensorPrimitives.BitwiseAnd(_covered!.Samples, mask.Samples, _covered.Samples);
        }
    }

    /// <summary>The no-data tag for a page that has none of its own, if one is needed.</summary>
    public TagValue? NoDataTag(SampleType type) => _covered is null ? null
        : type.IsFloat() ? TiffWriter.NoDataTag(double.NaN)
        : _hasRealZero ? null
        : TiffWriter.NoDataTag(0);

    private static bool MarksWithZero(RasterImage image) => !image.SampleType.IsFloat() && double.IsNaN(image.NoData);
}
