namespace Desca;

/// <summary>An image that is ready to be resampled and matched.</summary>
/// <param name="Values">Finite everywhere, without hot pixels, and scaled so that no sum can overflow.</param>
/// <param name="NoData">Where the values are only a filling.</param>
internal sealed record CleanImage(GrayImage Values, NoDataMask NoData)
{
    public static CleanImage Of(GrayImage image)
    {
        ImageLevels levels = image.Levels;
        float[] pixels = image.Pixels.ToArray();
        foreach (ref float pixel in pixels.AsSpan())
        {
            pixel = levels.Scale(pixel);
        }

        HotPixels.Remove(pixels, image.Width);
        return new(GrayImage.Wrap(image.Width, image.Height, pixels), NoDataMask.Of(image));
    }
}
