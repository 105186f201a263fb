namespace Desca;

/// <summary>An image format that we write, and what it can hold without loss of depth or channels.</summary>
internal sealed record OutputFormat(string[] Extensions, Func<RasterImage, bool> Holds, Action<Stream, RasterImage> Encode)
{
    private static readonly OutputFormat[] All =
    [
        new([".png"], image => IsUpTo16Bits(image) && !image.HasExtraBands, ImageSharpWriter.WritePng),
        new([".tif", ".tiff"], _ => true, TiffWriter.Write),
        new([".jpg", ".jpeg"], image => Is8Bits(image, 65_500) && IsPlain(image), ImageSharpWriter.WriteJpeg),
        new([".bmp"], image => Is8Bits(image, SizeLimit.MaxSide) && !image.HasExtraBands, ImageSharpWriter.WriteBmp),
        new([".webp"], image => Is8Bits(image, 16_383) && !image.HasExtraBands, ImageSharpWriter.WriteWebp),
        new([".pgm"], image => IsUpTo16Bits(image) && image.ChannelCount == 1, NetpbmWriter.WritePnm),
        new([".ppm"], image => IsUpTo16Bits(image) && IsPlain(image), NetpbmWriter.WritePpm),
        new([".pnm"], image => IsUpTo16Bits(image) && IsPlain(image), NetpbmWriter.WritePnm),
        new([".pfm"], image => (IsUpTo16Bits(image) || image.SampleType == SampleType.Float32) && IsPlain(image),
            NetpbmWriter.WritePfm),
    ];

    /// <summary>The extensions of image files, in lower case and with the dot.</summary>
    public static IEnumerable<string> AllExtensions => All.SelectMany(format => format.Extensions);

    /// <summary>The format that the extension of <paramref name="path"/> names, provided that it holds the image.</summary>
    public static OutputFormat For(string path, RasterImage image)
    {
        ArgumentNullException.ThrowIfNull(path);
        string extension = Path.GetExtension(path);
        OutputFormat? named = Array.Find(All, format => format.Extensions.Contains(extension, StringComparer.OrdinalIgnoreCase));
        if (named is not null && named.Holds(image))
        {
            return named;
        }

        string cause = named is null ? "its extension names no image format" : $"{extension} cannot hold a {image} image";
        IEnumerable<string> others = All.Where(format => format.Holds(image)).Take(2).Select(format => format.Extensions[0]);
        throw new ImageFileException("write", path, $"{cause}; use {string.Join(" or ", others)}");
    }

    private static bool Is8Bits(RasterImage image, int maxSide) =>
        image.SampleType == SampleType.UInt8 && Math.Max(image.Width, image.Height) <= maxSide;

    private static bool IsUpTo16Bits(RasterImage image) => image.SampleType is SampleType.UInt8 or SampleType.UInt16;

    private static bool IsPlain(RasterImage image) => !image.HasAlpha && !image.HasExtraBands;
}
