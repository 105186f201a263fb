using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>Reads one page of a TIFF or BigTIFF file, and gives its samples their meaning.</summary>
internal static class TiffReader
{
    public const TiffTag GdalNoData = (TiffTag)42113;

    public static RasterImage Read(Stream stream, int page)
    {
        BigEndianBigTiffView? view = BigEndianBigTiffView.IsNeeded(stream) ? new(stream, page) : null;
        using var tiff = new TiffSession(stream, "r", view);
        for (int count = 1; view is null && count <= page; count++)
        {
            if (tiff.File.LastDirectory())
            {
                throw new InvalidDataException(MissingPart.Describe("page", page, count));
            }

            tiff.Require(tiff.File.ReadDirectory());
        }

        int width = tiff.Get(TiffTag.IMAGEWIDTH, 0), height = tiff.Get(TiffTag.IMAGELENGTH, 0);
        int channels = tiff.Get(TiffTag.SAMPLESPERPIXEL, 1);
        SizeLimit.Check((uint)width, (uint)height, channels * ((tiff.Get(TiffTag.BITSPERSAMPLE, 1) + 7) / 8));
        TiffSamples.RequireAllBlocks(tiff, stream);
        if (!tiff.File.IsTiled())
        {
            // A single strip may be declared endless, or not at all, which overflows in LibTiff.
            tiff.File.SetField(TiffTag.ROWSPERSTRIP, (int)Math.Min((uint)tiff.Get(TiffTag.ROWSPERSTRIP, height), height));
        }

        var compression = (Compression)tiff.Get(TiffTag.COMPRESSION, (int)Compression.NONE);
        if (!tiff.File.IsCodecConfigured(compression))
        {
            throw new InvalidDataException(
                $"its TIFF compression ({Name(compression)}) is not supported; save it with Deflate or LZW");
        }

        var photometric =
            (Photometric)tiff.Get(TiffTag.PHOTOMETRIC, (int)(channels >= 3 ? Photometric.RGB : Photometric.MINISBLACK));
        if (photometric == Photometric.YCBCR && compression == Compression.JPEG && !TiffSamples.IsPlanar(tiff))
        {
            tiff.File.SetField(TiffTag.JPEGCOLORMODE, JpegColorMode.RGB);
            photometric = Photometric.RGB;
        }

        int orientation = tiff.Get(TiffTag.ORIENTATION, 1);
        RasterImage image = photometric is Photometric.YCBCR or Photometric.CIELAB or Photometric.LOGL or Photometric.LOGLUV
            ? ReadThroughRgba(tiff, width, height)
            : Interpret(tiff, photometric, TiffSamples.Read(tiff, width, height, channels));
        return image.Upright(orientation);
    }

    private static RasterImage Interpret(TiffSession tiff, Photometric photometric, Plane[] planes)
    {
        int colors = photometric switch
        {
            Photometric.MINISBLACK or Photometric.MINISWHITE or Photometric.MASK or Photometric.PALETTE => 1,
            Photometric.RGB => 3,
            Photometric.SEPARATED => 4,
            _ => throw new InvalidDataException(
                $"its TIFF colour space ({photometric}) is not supported; save it as grey or RGB"),
        };
        tiff.Require(planes.Length >= colors);

        double white = planes[0].White;
        (Plane? alpha, bool isPremultiplied) = FindAlpha(tiff, planes, colors);
        Plane[] color = planes[..colors];
        if (isPremultiplied)
        {
            Array.ForEach(color, plane => plane.Combine(alpha!, (sample, opacity) => opacity > 0 ? sample * white / opacity : 0));
        }

        switch (photometric)
        {
            case Photometric.MINISWHITE:
                color[0].Transform(sample => (color[0].Type.IsSigned() ? -1 : white) - sample);
                break;
            case Photometric.SEPARATED:
                color = color[..3];
                Array.ForEach(color, plane => plane.Combine(planes[3], (ink, black) => (white - ink) * (white - black) / white));
                break;
            case Photometric.PALETTE:
                color = ApplyPalette(tiff, color[0]);
                planes = [.. planes.Select(plane => plane == planes[0] ? plane : plane.ConvertTo(color[0].Type))];
                alpha = FindAlpha(tiff, planes, colors).Plane;
                break;
        }

        Plane[] all = [.. color, .. planes[colors..]];
        double noData = photometric is Photometric.MINISBLACK or Photometric.RGB ? NoData(tiff, all[0].Type) : double.NaN;
        var image = new RasterImage(all, color.Length == 3, alpha is null ? null : Array.IndexOf(all, alpha), noData);
        return photometric == Photometric.PALETTE ? image.AsGrayIfColorless() : image;
    }

    private static (Plane? Plane, bool IsPremultiplied) FindAlpha(TiffSession tiff, Plane[] planes, int colors)
    {
        short[] kinds = tiff.File.GetField(TiffTag.EXTRASAMPLES)?[1].ToShortArray() ?? [];
        int index = Array.FindIndex(kinds, kind => (ExtraSample)kind is ExtraSample.ASSOCALPHA or ExtraSample.UNASSALPHA);
        int channel = planes.Length - kinds.Length + index;
        return index < 0 || channel < colors ? default : (planes[channel], (ExtraSample)kinds[index] == ExtraSample.ASSOCALPHA);
    }

    private static Plane[] ApplyPalette(TiffSession tiff, Plane indices)
    {
        FieldValue[]? field = tiff.File.GetField(TiffTag.COLORMAP);
        tiff.Require(field is { Length: 3 });
        ushort[][] tables = [.. field!.Select(table => table.ToUShortArray())];

        // Entries have 16 bits, but most hold an 8-bit colour: times 257, times 256, or from old writers as it is.
        int divisor = tables.All(table => table.All(entry => entry < 256)) ? 1
            : Array.Find([257, 256], factor => tables.All(table => table.All(entry => entry % factor == 0)));
        SampleType type = divisor == 0 ? SampleType.UInt16 : SampleType.UInt8;
        return [.. tables.Select(table => indices.LookUp(type, index => table[index] / Math.Max(divisor, 1)))];
    }

    /// <summary>Leaves the rarer colour spaces to LibTiff, which converts them to 8-bit RGB.</summary>
    private static RasterImage ReadThroughRgba(TiffSession tiff, int width, int height)
    {
        if (!tiff.File.RGBAImageOK(out string reason))
        {
            throw new InvalidDataException($"its kind of TIFF is not supported ({reason}); save it as grey or RGB");
        }

        // Asking for the file's own orientation keeps the rows as they are stored.
        int[] packed = new int[width * height];
        var stored = (Orientation)tiff.Get(TiffTag.ORIENTATION, 1);
        tiff.Require(tiff.File.ReadRGBAImageOriented(width, height, packed, stored, stopOnError: true));
        Plane[] planes = Plane.Create(3, SampleType.UInt8, width, height, byte.MaxValue);
        for (int y = 0; y < height; y++)
        {
            Span<byte> row = MemoryMarshal.AsBytes(packed.AsSpan(y * width, width));
            ByteOrder.Convert(row, sizeof(int), isLittleEndian: true);
            for (int channel = 0; channel < planes.Length; channel++)
            {
                planes[channel].Deinterleave(row, channel, 4, 0, y);
            }
        }

        return new(planes, isColor: true);
    }

    private static double NoData(TiffSession tiff, SampleType type)
    {
        string text = Encoding.ASCII.GetString(tiff.File.GetField(GdalNoData)?[^1].GetBytes() ?? []).TrimEnd('\0');
        return !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? double.NaN
            : type == SampleType.Float32 ? (float)value
            : value;
    }

    private static string Name(Compression compression) => (int)compression switch
    {
        34887 => "LERC",
        34925 => "LZMA",
        50000 => "Zstandard",
        50001 => "WebP",
        33003 or 33005 or 34712 => "JPEG 2000",
        _ => compression.ToString(),
    };
}
