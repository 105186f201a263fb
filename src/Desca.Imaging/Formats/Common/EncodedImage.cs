using System.Drawing;

namespace Desca;

/// <summary>An image whose header has been read, and whose pixels have not.</summary>
/// <param name="Width">The number of columns as they are stored.</param>
/// <param name="Height">The number of rows as they are stored.</param>
/// <param name="Orientation">The EXIF or TIFF orientation.</param>
/// <param name="ReadStored">Decodes the pixels as they are stored. The stream must still be open.</param>
internal sealed record EncodedImage(int Width, int Height, int Orientation, Func<RasterImage> ReadStored)
{
    /// <summary>The bytes that the samples will take, in a format where the size alone does not bound them.</summary>
    public long SampleBytes { get; init; }

    /// <summary>The size when upright.</summary>
    public Size Size => Orientation is >= 5 and <= 8 ? new(Height, Width) : new(Width, Height);

    public RasterImage Decode() => ReadStored().Upright(Orientation);
}
