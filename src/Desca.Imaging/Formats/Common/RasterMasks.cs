namespace Desca;

/// <summary>Adds a mask that was stored apart from an image to what a reader has just decoded.</summary>
internal static class RasterMasks
{
    public static RasterImage WithMask(this RasterImage stored, Plane? mask)
    {
        if (mask is null)
        {
            return stored;
        }

        if (stored.Mask is Plane earlier)
        {
            mask.Combine(earlier, Math.Min);
        }

        return new(stored.Planes, stored.IsColor, stored.AlphaChannel, stored.NoData) { Mask = mask, Palette = stored.Palette };
    }
}
