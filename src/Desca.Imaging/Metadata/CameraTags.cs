using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>The EXIF and XMP of a capture that stay true after a warp: camera, time, place, exposure and radiometry.</summary>
internal static class CameraTags
{
    private static readonly TiffTag[] Kept =
    [
        TiffTag.MAKE, TiffTag.MODEL, TiffTag.DATETIME, TiffTag.ARTIST, TiffTag.COPYRIGHT, TiffTag.DOCUMENTNAME, TiffTag.PAGENAME,
        TiffTag.GPSIFD, TiffTag.UNIQUECAMERAMODEL, TiffTag.CAMERASERIALNUMBER,
        TiffTag.BLACKLEVELREPEATDIM, TiffTag.BLACKLEVEL, TiffTag.WHITELEVEL,
        Tags.MicaSenseKeys, Tags.MicaSenseDoubles, Tags.MicaSenseTexts,
    ];

    /// <summary>The EXIF tags that refer to positions in the old image, or to its encoding.</summary>
    private static readonly TiffTag[] FalseExif =
    [
        TiffTag.EXIF_PIXELXDIMENSION, TiffTag.EXIF_PIXELYDIMENSION, TiffTag.EXIF_SUBJECTAREA, TiffTag.EXIF_SUBJECTLOCATION,
        TiffTag.EXIF_CFAPATTERN, TiffTag.EXIF_COMPRESSEDBITSPERPIXEL,
    ];

    /// <summary>The same for XMP, with the properties that point to data which is not copied.</summary>
    private static readonly string[] FalseXmpPrefixes =
    [
        "Vignetting", "Orientation", "ImageWidth", "ImageLength", "PixelXDimension", "PixelYDimension", "XResolution",
        "YResolution", "ResolutionUnit", "SubjectArea", "SubjectLocation", "Region", "Crop", "HasCrop", "FullPano",
        "Thumbnails", "HasExtendedXMP", "Directory", "MotionPhoto", "MicroVideo",
    ];

    /// <summary>What one file of several bands keeps from the first, although the others differ in it by a moment.</summary>
    private static readonly TiffTag[] OfTheMoment =
    [
        TiffTag.DATETIME, TiffTag.GPSIFD, TiffTag.EXIF_DATETIMEORIGINAL, TiffTag.EXIF_DATETIMEDIGITIZED, TiffTag.EXIF_SUBSECTIME,
        TiffTag.EXIF_SUBSECTIMEORIGINAL, TiffTag.EXIF_SUBSECTIMEDIGITIZED,
    ];

    /// <summary>The properties that Pix4D's schema lists band by band.</summary>
    private static readonly string[] BandLists = ["BandName", "CentralWavelength", "WavelengthFWHM"];

    /// <summary>The tags of the <paramref name="moving"/> file, with the <paramref name="lens"/> of the fixed one.</summary>
    public static TagSet Of(TagSet moving, Lens lens)
    {
        TagSet tags = moving.Only(Kept);

        // For a camera this is its firmware. Elsewhere, readers take it for the layout of the file.
        tags[TiffTag.SOFTWARE] = moving[TiffTag.MAKE] is null ? null : moving[TiffTag.SOFTWARE];
        if (moving[TiffTag.EXIFIFD]?.Directory is TagSet exif)
        {
            // Without the size of a pixel, the focal length in millimetres says nothing false.
            TagSet kept =
                exif.Without([.. FalseExif, .. Lens.ExifTags]).With(exif.Only(TiffTag.EXIF_FOCALLENGTH)).With(lens.Exif);
            tags[TiffTag.EXIFIFD] = kept.IsEmpty ? null : TagValue.PointerTo(kept);
        }

        if (XmpPacket.Of(moving) is XmpPacket xmp)
        {
            xmp.Remove(name => Lens.Describes(name) || IsFalse(name));
            if (lens.Xmp is not null)
            {
                xmp.Add(lens.Xmp);
            }

            tags[TiffTag.XMLPACKET] = xmp.ToTag();
        }

        return tags;
    }

    /// <summary>
    /// What is true of a file that holds all these bands: what they agree on, and the time and place of the first.
    /// </summary>
    public static TagSet Common(TagSet[] bands)
    {
        TagSet tags = Agreed(bands);
        if (bands[0][TiffTag.EXIFIFD] is not null)
        {
            tags[TiffTag.EXIFIFD] =
                TagValue.PointerTo(Agreed([.. bands.Select(band => band[TiffTag.EXIFIFD]?.Directory ?? new())]));
        }

        XmpPacket?[] packets = [.. bands.Select(XmpPacket.Of)];
        if (XmpPacket.Of(bands[0]) is XmpPacket xmp)
        {
            string[] lists = [.. BandLists.Where(name => packets.All(packet => packet?[name] is not null))];
            Array.ForEach(lists, name => xmp.SetList(name, packets.Select(packet => packet![name]!)));
            xmp.Remove(name => !lists.Contains(name.LocalName)
                && packets.Any(packet => packet?[name.LocalName] != packets[0]![name.LocalName]));
            tags[TiffTag.XMLPACKET] = xmp.ToTag();
        }

        return tags;
    }

    /// <summary>Whether <see cref="Common"/> leaves out something that one of the bands has.</summary>
    public static bool Differ(TagSet[] bands)
    {
        static int Count(TagSet tags) =>
            (tags[TiffTag.EXIFIFD]?.Directory?.Entries.Count ?? 0) + (XmpPacket.Of(tags)?.Count ?? 0);
        return bands.Max(Count) > Count(Common(bands));
    }

    private static TagSet Agreed(TagSet[] sets) => new(sets[0].Entries.Where(entry =>
        OfTheMoment.Contains(entry.Key) || sets.All(set => set[entry.Key]?.Bytes.SequenceEqual(entry.Value.Bytes) == true)));

    private static bool IsFalse(XName property) =>
        FalseXmpPrefixes.Any(prefix => property.LocalName.StartsWith(prefix, StringComparison.Ordinal));
}
