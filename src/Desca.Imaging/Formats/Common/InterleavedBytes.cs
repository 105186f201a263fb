namespace Desca;

/// <summary>Splits the 8-bit pixels that a decoder gives into planes.</summary>
internal static class InterleavedBytes
{
    public static Plane[] ToPlanes(ReadOnlySpan<byte> pixels, int width, int height, int channels)
    {
        Plane[] planes = Plane.Create(channels, SampleType.UInt8, width, height, byte.MaxValue);
        for (int y = 0; y < height; y++)
        {
            Plane.Deinterleave(pixels.Slice(y * width * channels, width * channels), planes, 0, y);
        }

        return planes;
    }

    /// <summary>RGB, with alpha only if it is in use, for formats whose header does not tell.</summary>
    public static RasterImage WithoutIdleAlpha(Plane[] rgba) =>
        RasterImage.FromGrayOrRgb(rgba[3].IsAllWhite() ? rgba[..3] : rgba);
}
