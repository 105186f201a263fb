using System.Globalization;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>Writes any <see cref="RasterImage"/> as a Deflate-compressed TIFF.</summary>
internal static class TiffWriter
{
    private const int StripLength = 1 << 18;
    private const long BigTiffThreshold = 2_000_000_000;

    public static void Write(Stream stream, RasterImage image)
    {
        (SampleType type, int channels) = (image.SampleType, image.ChannelCount);
        byte[] row = new byte[image.Width * channels * type.Bytes()];
        using var tiff = new TiffSession(stream, (long)row.Length * image.Height > BigTiffThreshold ? "w8" : "w");
        Tiff file = tiff.File;
        file.SetField(TiffTag.IMAGEWIDTH, image.Width);
        file.SetField(TiffTag.IMAGELENGTH, image.Height);
        file.SetField(TiffTag.SAMPLESPERPIXEL, channels);
        file.SetField(TiffTag.BITSPERSAMPLE, 8 * type.Bytes());
        file.SetField(
            TiffTag.SAMPLEFORMAT, type.IsFloat() ? SampleFormat.IEEEFP : type.IsSigned() ? SampleFormat.INT : SampleFormat.UINT);
        file.SetField(TiffTag.PHOTOMETRIC, image.IsColor ? Photometric.RGB : Photometric.MINISBLACK);
        file.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        file.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
        file.SetField(TiffTag.ROWSPERSTRIP, Math.Clamp(StripLength / row.Length, 1, image.Height));
        short[] extras = [.. Enumerable.Range(0, channels).Skip(image.IsColor ? 3 : 1)
            .Select(channel => (short)(channel == image.AlphaChannel ? ExtraSample.UNASSALPHA : ExtraSample.UNSPECIFIED))];
        if (extras.Length > 0)
        {
            file.SetField(TiffTag.EXTRASAMPLES, extras.Length, extras);
        }

        if (!double.IsNaN(image.NoData))
        {
            file.MergeFieldInfo(
                [new(TiffReader.GdalNoData, -1, -1, TiffType.ASCII, FieldBit.Custom, true, false, "GDAL_NODATA")], 1);
            file.SetField(TiffReader.GdalNoData, image.NoData.ToString(CultureInfo.InvariantCulture));
        }

        Plane[] planes = [.. image.Planes.Select(plane => plane.ConvertTo(type))];
        for (int y = 0; y < image.Height; y++)
        {
            Plane.Interleave(planes, y, row);
            tiff.Require(file.WriteScanline(row, y));
        }

        tiff.Require(file.WriteDirectory());
    }
}
