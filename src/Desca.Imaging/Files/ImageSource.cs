using System.Drawing;

namespace Desca;

/// <summary>An open image file whose header has been read and checked, and whose pixels have not.</summary>
/// <remarks>The file is opened once, so it may be a pipe. Every failure is an <see cref="ImageFileException"/>.</remarks>
internal sealed class ImageSource : IDisposable
{
    /// <summary>What GDAL adds to the name of an image for a mask that it keeps in a file of its own.</summary>
    public const string MaskExtension = ".msk";

    private readonly Stream _stream;
    private readonly ImageDecoder _decoder;
    private readonly ImageReadOptions _options;

    private ImageSource(Stream stream, string? path, ImageReadOptions? options)
    {
        (_stream, Path, _options) = (stream, path, options ?? ImageReadOptions.Default);
        _decoder = new(stream);
        Header = OpenPage(_options.Page);
    }

    /// <summary>The path as it was given, or null for a stream.</summary>
    public string? Path { get; }

    /// <summary>The header of the page that the options choose.</summary>
    public EncodedImage Header { get; }

    /// <summary>The size of that page when it is upright.</summary>
    public Size Size => Header.Size;

    /// <summary>The directories, if it is a TIFF file. Use them within <see cref="Parse"/>.</summary>
    public TiffFile? Tiff => _decoder.Tiff;

    public static ImageSource Open(string path, ImageReadOptions? options = null)
    {
        Stream stream = InputFile.Open(path);
        try
        {
            return InputFile.Guard(path, () => new ImageSource(stream, path, options));
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Reads from a stream that <see cref="InputFile"/> has prepared, which also words the failures.</summary>
    public static GrayImage DecodeGray(Stream stream, ImageReadOptions? options)
    {
        var source = new ImageSource(stream, path: null, options);
        return source.ToGray(source.Header.Decode());
    }

    /// <summary>All channels of the page that the options choose.</summary>
    public RasterImage Read() => InputFile.Guard(Path, Header.Decode);

    /// <summary>All channels of any page.</summary>
    public RasterImage Read(int page) => InputFile.Guard(Path, () => OpenPage(page).Decode());

    public GrayImage ReadGray() => ReadBoth().Gray;

    /// <summary>All channels of the chosen page, and its luminance or chosen channel.</summary>
    public (RasterImage Raster, GrayImage Gray) ReadBoth()
    {
        RasterImage raster = Read();
        return (raster, InputFile.Guard(Path, () => ToGray(raster)));
    }

    /// <summary>Hands the file's bytes to another parser, from the start.</summary>
    public T Parse<T>(Func<Stream, T> parse) => InputFile.Guard(Path, () =>
    {
        _stream.Position = 0;
        return parse(_stream);
    });

    public void Dispose() => _stream.Dispose();

    private EncodedImage OpenPage(int page)
    {
        EncodedImage image = _decoder.Open(page);
        SizeLimit.Check(image, _options.MaxPixels);
        return page == 0 && Path is not null && RealPath.IsFile(Path + MaskExtension)
            ? image with { ReadStored = () => image.ReadStored().WithMask(ReadMaskFile(Path + MaskExtension, image)) }
            : image;
    }

    private static Plane ReadMaskFile(string path, EncodedImage image) => InputFile.Read(path, stream =>
    {
        EncodedImage mask = new ImageDecoder(stream).Open(page: 0);
        return (mask.Width, mask.Height) == (image.Width, image.Height)
            ? TiffNoData.ToMask(mask.ReadStored().Planes)
            : throw new InvalidDataException("this mask is not of its image's size; make it again, or delete it");
    });

    private GrayImage ToGray(RasterImage image) => _options.Channel is not int channel ? image.ToGrayImage()
        : channel < image.ChannelCount ? image.GetChannel(channel)
        : throw new InvalidDataException(MissingPart.Describe("channel", channel, image.ChannelCount) + PageHint(channel));

    /// <summary>Microscopes store channels as pages.</summary>
    private string PageHint(int channel)
    {
        int pages = Tiff?.ReadablePages().Count(page => !page.IsMask && !page.IsReduced) ?? 1;
        return channel < pages
            ? $". If its {pages} pages are the channels, choose one with --page, or with ImageReadOptions.Page in code"
            : "";
    }
}
