using System.Xml.Linq;

namespace Desca;

/// <summary>Writes the channels and pages of several files, warped, as the named bands of one TIFF page.</summary>
internal static class WarpedBands
{
    public static void Write(Stream stream, IReadOnlyList<MovingFile> files, OutputGrid grid)
    {
        // The bands share one number type and one no-data value, so all must be known before the first is warped.
        Queue<Part> parts = new(files.SelectMany(file =>
            file.Tags.Pages.Select(page => new Part(file, page.Number, page.Tags, Numbers(file, page.Number)))));
        SampleType type = parts.Select(part => part.Image.SampleType).Aggregate(SampleTypes.Common);
        double noData = SharedNoData([.. parts.Select(part => part.Image)], type);
        bool isColor = parts.Peek().Image.IsColor && parts.Peek().Image.SampleType == type;
        TagSet camera = CameraTags.Of(CameraTags.Common([.. parts.Select(part => part.Tags)]), grid.Lens);

        var blank = new BlankPixels();
        List<Plane> planes = [];
        List<XElement> items = [];
        while (parts.TryDequeue(out Part? part))
        {
            RasterImage warped = grid.Warp(AsBands(part.Image, type, noData), part.File.Warp);
            blank.Add(warped);
            for (int channel = 0; channel < warped.ChannelCount; channel++)
            {
                items.AddRange(GdalMetadata.MoveBand(part.Tags, channel, planes.Count, part.Name(channel, warped.ChannelCount)));
                planes.Add(warped.Planes[channel]);
            }
        }

        if (planes.Count > ushort.MaxValue)
        {
            throw new IOException($"a TIFF page holds {ushort.MaxValue} bands, but there are {planes.Count}");
        }

        var writer = new TiffWriter(stream, files[0].Warp.Job);
        TagSet tags = writer.AddPage(new([.. planes], isColor, noData: noData))
            .With(camera).With(grid.Placement).With(grid.Resolution(files[0].PixelSizeOn(grid)));
        tags[Tags.GdalMetadata] = GdalMetadata.ToTag(items);
        tags[TiffNoData.Tag] ??= blank.NoDataTag(type);
        TiffDirectoryWriter.Write(stream, blank.Mask is Plane covered ? [tags, writer.AddMask(covered)] : [tags]);
    }

    public static IEnumerable<string> LeftOut(IReadOnlyList<MovingFile> files)
    {
        if (files.Any(file => file.IsWholeStack && !file.KeepsAllPages))
        {
            yield return "pages of other sizes";
        }

        if (CameraTags.Differ([.. files.Select(file => file.Tags.Chosen)]))
        {
            yield return "the EXIF and XMP in which the bands differ, such as their exposures";
        }
    }

    /// <summary>
    /// A declared no-data value that is no real sample of any image, or NaN. Unlike a mask, it marks each band by itself.
    /// </summary>
    private static double SharedNoData(RasterImage[] images, SampleType type)
    {
        double[] declared = [.. images.Select(image => image.NoData).Distinct()];
        bool IsFree(double value) => double.IsFinite(value) && !type.IsFloat()
            && !images.Any(image => image.NoData != value && image.Planes.Any(plane => Holds(plane, value)));
        return declared is [double shared] ? shared : declared.FirstOrDefault(IsFree, double.NaN);
    }

    private static bool Holds(Plane plane, double value)
    {
        double[] row = new double[plane.Width];
        return Enumerable.Range(0, plane.Height).Any(y =>
        {
            plane.ReadRow(y, row);
            return row.Contains(value);
        });
    }

    /// <summary>A page as numbers to compute with. Those of a palette image are its indices, if they are copied.</summary>
    private static RasterImage Numbers(MovingFile file, int page)
    {
        RasterImage image = file.Read(page);
        return image.Palette is not null && StoredSamples.KeepsIndices(file) ? StoredSamples.Indices(image) : image;
    }

    /// <summary>
    /// The channels but alpha, in the type of the stack. A mask stands in for alpha and for another no-data value.
    /// </summary>
    private static RasterImage AsBands(RasterImage image, SampleType type, double noData) => new(
        [.. image.Planes.Where((_, channel) => channel != image.AlphaChannel).Select(plane => plane.KeepNumbersIn(type))],
        isColor: false,
        noData: noData)
    {
        Mask = image.HasAlpha || !image.NoData.Equals(noData) ? RasterWarp.DataMask(image) : image.Mask,
    };

    private sealed record Part(MovingFile File, int Page, TagSet Tags, RasterImage Image)
    {
        private static readonly string[] Colors = ["red", "green", "blue"];

        /// <summary>The name that the file gives a channel, or else the file's own name with the page and channel.</summary>
        public string Name(int channel, int channelCount)
        {
            string page = File.ChannelName(Page) ?? XmpPacket.Of(Tags)?["BandName"]
                ?? Path.GetFileNameWithoutExtension(File.Path) + (File.Tags.Pages.Length > 1 ? $" page {Page}" : "");
            return channelCount == 1 ? page : $"{page} {(Image.IsColor && channel < 3 ? Colors[channel] : $"channel {channel}")}";
        }
    }
}
