using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>Reads one page of a TIFF or BigTIFF file, and gives its samples their meaning.</summary>
internal static class TiffReader
{
    public static EncodedImage Open(TiffDirectory page)
    {
        if (CameraRawTiff.Is(page.File.First))
        {
            throw ForeignFormat.CameraRaw.Refusal();
        }

        var layout = new TiffLayout(page);
        int orientation = (int)page.Number(TiffTag.ORIENTATION, ExifOrientation.Upright);
        return new(layout.Width, layout.Height, orientation, () => Read(layout).WithMask(TiffNoData.ReadMask(page)))
        {
            SampleBytes = layout.SampleBytes,
        };
    }

    private static RasterImage Read(TiffLayout layout)
    {
        var photometric = (Photometric)layout.Page.Number(
            TiffTag.PHOTOMETRIC, (int)(layout.Channels >= 3 ? Photometric.RGB : Photometric.MINISBLACK));
        if (photometric == Photometric.YCBCR && layout is { Compression: Compression.JPEG, IsPlanar: false })
        {
            // The codec converts it.
            photometric = Photometric.RGB;
        }

        double? declared = TiffNoData.ReadValue(layout);
        double noData = declared ?? double.NaN;
        if (photometric is Photometric.YCBCR or Photometric.LOGL or Photometric.LOGLUV)
        {
            return new RasterImage(TiffSamples.ReadAsRgb(layout), isColor: true, alphaChannel: null, noData);
        }

        int colors = CountColors(photometric, layout);
        Plane[] planes = TiffSamples.Read(layout, fill: declared ?? 0);
        TiffNoData.Snap(planes, noData);
        (int? alpha, bool isPremultiplied) = FindAlpha(layout, colors);
        if (photometric == Photometric.PALETTE)
        {
            return ApplyPalette(layout.Page, planes, alpha, noData);
        }

        if (isPremultiplied)
        {
            double white = planes[0].White;
            Array.ForEach(planes[..colors], plane =>
                plane.Combine(planes[alpha!.Value], (sample, opacity) => opacity > 0 ? sample * white / opacity : 0));
        }

        return ToGrayOrRgb(photometric, planes, alpha, noData);
    }

    private static int CountColors(Photometric photometric, TiffLayout layout)
    {
        bool isUnsigned = layout.Type is SampleType.UInt8 or SampleType.UInt16;
        int colors = photometric switch
        {
            Photometric.MINISBLACK or Photometric.MINISWHITE or Photometric.MASK => 1,
            Photometric.PALETTE when !layout.Type.IsFloat() => 1,
            Photometric.RGB => 3,
            Photometric.CIELAB or Photometric.ICCLAB when isUnsigned && layout.Channels >= 3 => 3,
            Photometric.SEPARATED => 4,
            _ => throw new InvalidDataException(
                $"its TIFF colour space ({layout.Type.Describe()} {photometric}) is not supported; save it as grey or RGB"),
        };
        return layout.Channels >= colors
            ? colors
            : throw new InvalidDataException(
                $"its TIFF colour space ({photometric}) needs {colors} channels, but it has {layout.Channels}");
    }

    private static RasterImage ToGrayOrRgb(Photometric photometric, Plane[] planes, int? alpha, double noData)
    {
        double white = planes[0].White;
        switch (photometric)
        {
            case Photometric.MINISWHITE:
                double Invert(double sample) => (planes[0].Type.IsSigned() ? -1 : white) - sample;
                planes[0].Transform(Invert);
                noData = planes[0].Type == SampleType.Float32 ? (float)Invert(noData) : Invert(noData);
                return new(planes, isColor: false, alpha, noData);
            case Photometric.SEPARATED:
                double Subtract(double ink, double black) => (white - ink) * (white - black) / white;
                Array.ForEach(planes[..3], plane => plane.Combine(planes[3], Subtract));
                return new([.. planes[..3], .. planes[4..]], isColor: true, alpha - 1);
            case Photometric.CIELAB or Photometric.ICCLAB:
                CieLab.ToSrgb(planes, isOffset: photometric == Photometric.ICCLAB);
                return new(planes, isColor: true, alpha);
            default:
                return new(planes, isColor: photometric == Photometric.RGB, alpha, noData);
        }
    }

    private static (int? Channel, bool IsPremultiplied) FindAlpha(TiffLayout layout, int colors)
    {
        long[] kinds = layout.Page.Numbers(TiffTag.EXTRASAMPLES);
        int index = Array.FindIndex(kinds, kind => (ExtraSample)kind is ExtraSample.ASSOCALPHA or ExtraSample.UNASSALPHA);
        int channel = layout.Channels - kinds.Length + index;
        return index < 0 || channel < colors ? (null, false) : (channel, (ExtraSample)kinds[index] == ExtraSample.ASSOCALPHA);
    }

    private static RasterImage ApplyPalette(TiffDirectory page, Plane[] planes, int? alpha, double noData)
    {
        Plane indices = planes[0];
        long[] entries = page.Numbers(TiffTag.COLORMAP);
        if (entries.Length % 3 != 0 || entries.Length / 3 <= indices.White)
        {
            throw new InvalidDataException("its TIFF data is damaged (its palette is missing or too short)");
        }

        // Entries have 16 bits, but most hold an 8-bit colour: times 257, times 256, or from old writers as it is.
        int divisor = entries.All(entry => entry < 256) ? 1
            : Array.Find([257, 256], factor => entries.All(entry => entry % factor == 0));
        SampleType type = divisor == 0 ? SampleType.UInt16 : SampleType.UInt8;
        ushort[][] tables =
            [.. entries.Select(entry => (ushort)(divisor == 0 ? entry : entry / divisor * 257)).Chunk(entries.Length / 3)];
        Plane Colors(ushort[] table) => indices.LookUp(type, index => divisor == 0 ? table[index] : table[index] / 257);
        Plane[] all = [.. tables.Select(Colors), .. planes[1..].Select(plane => plane.ConvertTo(type))];
        return new RasterImage(all, isColor: true, alpha + 2)
        {
            Mask = double.IsNaN(noData) ? null : indices.LookUp(SampleType.UInt8, index => index == noData ? 0 : byte.MaxValue),
            Palette = planes.Length == 1 ? new(indices, tables, [], noData) : null,
        }.AsGrayIfColorless();
    }
}
