namespace Desca;

/// <summary>Reads and writes PNG, JPEG, TIFF, BMP, WebP, PNM and PFM files at their full precision.</summary>
/// <remarks>A file to read is recognised by its content, and is turned upright by its EXIF or TIFF orientation.</remarks>
public static class ImageFile
{
    /// <summary>Reads the luminance of the first page, or the channel and page that <paramref name="options"/> choose.</summary>
    /// <remarks>Integers are divided by their largest value, and floats are kept. Fully transparent pixels become NaN.</remarks>
    /// <exception cref="ImageFileException">The file is missing, damaged, too large or not an image.</exception>
    public static GrayImage ReadGray(string path, ImageReadOptions? options = null) => ReadBoth(path, options).Gray;

    /// <summary>Reads a grey image from the current position of <paramref name="stream"/>, which stays open.</summary>
    /// <inheritdoc cref="ReadGray(string, ImageReadOptions?)"/>
    public static GrayImage ReadGray(Stream stream, ImageReadOptions? options = null) =>
        InputFile.Read(stream, seekable => Decode(seekable, options)).Gray;

    /// <summary>Reads all channels of one page, counted from 0, in the file's sample type.</summary>
    /// <exception cref="ImageFileException">The file is missing, damaged, too large or not an image.</exception>
    public static RasterImage Read(string path, int page = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(page);
        return InputFile.Read(path, stream => ImageDecoder.Decode(stream, page));
    }

    /// <summary>
    /// Reads all channels of one page from the current position of <paramref name="stream"/>, which stays open.
    /// </summary>
    /// <inheritdoc cref="Read(string, int)"/>
    public static RasterImage Read(Stream stream, int page = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(page);
        return InputFile.Read(stream, seekable => ImageDecoder.Decode(seekable, page));
    }

    /// <summary>Writes the format that the extension names. After a failure the file is as it was before.</summary>
    /// <exception cref="ImageFileException">
    /// The format cannot hold the image's depth or channels, or the file cannot be written.
    /// </exception>
    public static void Write(string path, RasterImage image)
    {
        ArgumentNullException.ThrowIfNull(image);
        OutputFormat format = OutputFormat.For(path, image);
        AtomicFile.Write(path, stream => format.Encode(stream, image));
    }

    /// <summary>
    /// Fails as <see cref="Write"/> would for an image like this one, and writes nothing. Call it before long work.
    /// </summary>
    /// <inheritdoc cref="Write"/>
    public static void CheckWritable(string path, RasterImage image)
    {
        ArgumentNullException.ThrowIfNull(image);
        _ = OutputFormat.For(path, image);
        AtomicFile.CheckWritable(path);
    }

    /// <summary>What <see cref="Read(string, int)"/> and <see cref="ReadGray(string, ImageReadOptions?)"/> give.</summary>
    internal static (RasterImage Raster, GrayImage Gray) ReadBoth(string path, ImageReadOptions? options) =>
        InputFile.Read(path, stream => Decode(stream, options));

    private static (RasterImage Raster, GrayImage Gray) Decode(Stream stream, ImageReadOptions? options)
    {
        RasterImage image = ImageDecoder.Decode(stream, options?.Page ?? 0);
        GrayImage gray = options?.Channel is not int channel ? image.ToGrayImage()
            : channel < image.ChannelCount ? image.GetChannel(channel)
            : throw new InvalidDataException(MissingPart.Describe("channel", channel, image.ChannelCount));
        return (image, gray);
    }
}
