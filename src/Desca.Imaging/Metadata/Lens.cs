using System.Drawing;
using System.Globalization;
using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>
/// The EXIF and XMP that say how rays become pixels: focal length, principal point, distortion, place in a rig.
/// </summary>
/// <remarks>A warped image looks as if the fixed image's camera had taken it, so this comes from the fixed file.</remarks>
internal sealed record Lens(TagSet Exif, XmpPacket? Xmp)
{
    public static readonly TiffTag[] ExifTags =
    [
        TiffTag.EXIF_FOCALLENGTH, TiffTag.EXIF_FOCALLENGTHIN35MMFILM, TiffTag.EXIF_DIGITALZOOMRATIO,
        TiffTag.EXIF_FOCALPLANEXRESOLUTION, TiffTag.EXIF_FOCALPLANEYRESOLUTION, TiffTag.EXIF_FOCALPLANERESOLUTIONUNIT,
    ];

    /// <summary>How the names of such properties start, in the schemas of EXIF, Pix4D and DJI.</summary>
    private static readonly string[] XmpPrefixes =
    [
        "FocalLength", "FocalPlane", "DigitalZoom", "ModelType", "PrincipalPoint", "PerspectiveFocalLength",
        "PerspectiveDistortion", "Fisheye", "RigRelatives", "RigTranslations", "Calibrated", "Dewarp", "RelativeOpticalCenter",
    ];

    /// <summary>The properties that refer to the whole frame, and that a crop makes false.</summary>
    private static readonly string[] WholeFrame = ["FocalLengthIn35mmFilm", "DewarpData", "DewarpHMatrix", "CalibratedHMatrix"];

    public static Lens None => new(new(), null);

    public static bool Describes(XName property) =>
        XmpPrefixes.Any(prefix => property.LocalName.StartsWith(prefix, StringComparison.Ordinal));

    /// <summary>
    /// The lens of a file, or of the part of its image that starts at the stored pixel <paramref name="crop"/>.
    /// </summary>
    public static Lens Of(TagSet tags, Point? crop)
    {
        TagSet exif = tags[TiffTag.EXIFIFD]?.Directory?.Only(ExifTags) ?? new();
        XmpPacket? xmp = XmpPacket.Of(tags);
        xmp?.Remove(name => !Describes(name) || (crop is not null && WholeFrame.Contains(name.LocalName)));
        if (crop is not Point corner)
        {
            return new(exif, xmp);
        }

        if (xmp is not null)
        {
            // Pix4D's principal point is in millimetres, and DJI's in pixels.
            double unit = exif.Number(TiffTag.EXIF_FOCALPLANERESOLUTIONUNIT, 2) switch
            {
                2 => PixelSize.Inch / PixelSize.Millimetre,
                3 => PixelSize.Centimetre / PixelSize.Millimetre,
                4 => 1,
                _ => double.NaN,
            };
            Subtract(
                xmp,
                "PrincipalPoint",
                corner.X * unit / exif.Number(TiffTag.EXIF_FOCALPLANEXRESOLUTION, double.NaN),
                corner.Y * unit / exif.Number(TiffTag.EXIF_FOCALPLANEYRESOLUTION, double.NaN));
            Subtract(xmp, "CalibratedOpticalCenterX", corner.X);
            Subtract(xmp, "CalibratedOpticalCenterY", corner.Y);
        }

        return new(exif.Without(TiffTag.EXIF_FOCALLENGTHIN35MMFILM), xmp);
    }

    /// <summary>Changes the numbers of a property, or removes it if that cannot be done.</summary>
    private static void Subtract(XmpPacket xmp, string name, params double[] amounts)
    {
        double[] values = [.. (xmp[name] ?? "").Split(',').Zip(amounts, (text, amount) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                ? value - amount
                : double.NaN)];
        xmp[name] = values.Length == amounts.Length && values.All(double.IsFinite)
            ? string.Join(',', values.Select(value => value.ToString("0.######", CultureInfo.InvariantCulture)))
            : null;
    }
}
