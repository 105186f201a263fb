namespace Desca;

/// <summary>Collects the pixels that warped images left blank, and finds how a TIFF file can tell them from real zeros.</summary>
/// <remarks>
/// A no-data value serves more programs than a mask, and holds for each band and page by itself. But 0 can be that value only
/// if no real sample is 0.
/// </remarks>
internal sealed class BlankPixels
{
    private Plane? _covered;
    private bool _hasRealZero;

    /// <summary>The pixels that all the images cover, if a no-data value cannot mark the others.</summary>
    public Plane? Mask => _hasRealZero ? _covered : null;

    public void Add(RasterImage warped)
    {
        _hasRealZero = _hasRealZero || (MarksWithZero(warped) && warped.Planes.Any(plane => HasZero(plane, warped.Mask)));
        if (warped.Mask is Plane mask)
        {
            _covered?.Combine(mask, Math.Min);
            _covered ??= mask;
        }
    }

    /// <summary>The no-data tag for a page that has none of its own, if one is needed.</summary>
    public TagValue? NoDataTag(SampleType type) => _covered is null ? null
        : type.IsFloat() ? TiffWriter.NoDataTag(double.NaN)
        : _hasRealZero ? null
        : TiffWriter.NoDataTag(0);

    private static bool MarksWithZero(RasterImage image) => !image.SampleType.IsFloat() && double.IsNaN(image.NoData);

    private static bool HasZero(Plane plane, Plane? covered)
    {
        double[] row = new double[plane.Width], mask = new double[plane.Width];
        Array.Fill(mask, 1);
        for (int y = 0; y < plane.Height; y++)
        {
            plane.ReadRow(y, row);
            covered?.ReadRow(y, mask);
            for (int x = 0; x < row.Length; x++)
            {
                if (row[x] == 0 && mask[x] != 0)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
