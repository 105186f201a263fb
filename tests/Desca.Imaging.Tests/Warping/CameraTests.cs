using System.Text;
using BitMiracle.LibTiff.Classic;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;

namespace Desca.Tests;

/// <summary>The EXIF and XMP of an output.</summary>
public sealed class CameraTests : WarpFolder
{
    public CameraTests()
    {
        Save("fixed.tif", Band("Green", principalPoint: "2,1", focalLength: 5.5), Ramp(1, SampleType.UInt8));
        Moving = Save("moving.tif", Band("Red", principalPoint: "3,3", focalLength: 5.4), Ramp(1, SampleType.UInt8));
    }

    [Theory]
    [InlineData("out.tif")]
    [InlineData("out.png")]
    [InlineData("out.jpg")]
    [InlineData("out.webp")]
    public void TheCaptureIsTheMovingFilesAndTheLensIsTheFixedFiles(string name)
    {
        // Twice, so that each format is read as well as written.
        Moving = Write(Shifted(0), name);
        TagSet tags = TagsOf(Write(Shifted(0), "again.tif")), exif = tags[TiffTag.EXIFIFD]!.Directory!;
        XmpPacket xmp = XmpPacket.Of(tags)!;

        Assert.Equal(("Rig", 48), (tags[TiffTag.MAKE]!.Text, tags[TiffTag.GPSIFD]!.Directory!.Number((TiffTag)6, 0)));
        Assert.Equal((0.3, 5.5), (exif.Number(TiffTag.EXIF_EXPOSURETIME, 0), exif.Number(TiffTag.EXIF_FOCALLENGTH, 0)));
        Assert.Null(exif[TiffTag.EXIF_PIXELXDIMENSION]);
        Assert.Equal(("Red", "2,1", null), (xmp["BandName"], xmp["PrincipalPoint"], xmp["VignettingCenter"]));
    }

    [Fact]
    public void AnotherLibraryReadsTheExif()
    {
        using var image = SixLabors.ImageSharp.Image.Load(Write(Shifted(), "out.jpg"));

        Assert.Equal("Rig", image.Metadata.ExifProfile.GetValue(ExifTag.Make).Value);
        Assert.Equal(48, image.Metadata.ExifProfile.GetValue(ExifTag.GPSAltitude).Value.ToDouble());
    }

    [Fact]
    public void ACropMovesThePrincipalPoint() =>
        Assert.Equal("1.5,0.75", XmpPacket.Of(TagsOf(Write(Shifted(), crop: new(2, 1, 3, 3))))!["PrincipalPoint"]);

    [Fact]
    public void AFormatWithoutMetadataSaysSo()
    {
        Write(Shifted(), "out.bmp");

        Assert.Equal(["the EXIF", "the XMP"], LeftOut);
    }

    [Fact]
    public void BandsKeepWhatTheyAgreeOnAndListTheirNames()
    {
        Assert.Empty(WarpedFile.WriteBands(Folder["out.tif"], [Shifted(), Shifted()]));
        Assert.Single(WarpedFile.WriteBands(Folder["out.tif"], [Shifted(0) with { Path = Fixed }, Shifted()]));

        TagSet tags = TagsOf(Folder["out.tif"]);
        Assert.Equal(("GreenRed", "7"), (XmpPacket.Of(tags)!["BandName"], XmpPacket.Of(tags)!["CaptureId"]));
        Assert.Null(tags[TiffTag.EXIFIFD]!.Directory![TiffTag.EXIF_EXPOSURETIME]);
        Assert.Equal(["Green", "Red"], GdalMetadata.Items(tags).Select(item => item.Value));
    }

    [Fact]
    public void DamagedMetadataDoesNotKeepThePixelsFromBeingWritten()
    {
        Moving = Save("moving.tif", new()
        {
            [TiffTag.EXIFIFD] = TagValue.Longs(1 << 30),
            [TiffTag.XMLPACKET] = TagValue.Raw([.. "<x:xmpmeta"u8]),
            [Tags.GdalMetadata] = TagValue.Ascii("<GDALMetadata><Item>"),
        });

        Assert.Equal(Ramp().Samples(), ImageFile.Read(Write(Shifted(0))).Samples());
    }

    private static TagSet Band(string name, string principalPoint, double focalLength) => new()
    {
        [TiffTag.MAKE] = TagValue.Ascii("Rig"),
        [TiffTag.GPSIFD] = TagValue.PointerTo(new() { [(TiffTag)6] = TagValue.Rational(48) }),
        [TiffTag.EXIFIFD] = TagValue.PointerTo(new()
        {
            [TiffTag.EXIF_EXPOSURETIME] = TagValue.Rational(name.Length / 10.0),
            [TiffTag.EXIF_FOCALLENGTH] = TagValue.Rational(focalLength),
            [TiffTag.EXIF_FOCALPLANEXRESOLUTION] = TagValue.Rational(4),
            [TiffTag.EXIF_FOCALPLANEYRESOLUTION] = TagValue.Rational(4),
            [TiffTag.EXIF_FOCALPLANERESOLUTIONUNIT] = TagValue.Shorts(4),
            [TiffTag.EXIF_PIXELXDIMENSION] = TagValue.Shorts(Width),
        }),
        [TiffTag.XMLPACKET] = TagValue.Raw(Encoding.UTF8.GetBytes($"""
            <x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
            <rdf:Description xmlns:Camera="http://pix4d.com/1.0" Camera:PrincipalPoint="{principalPoint}" Camera:CaptureId="7">
            <Camera:BandName>{name}</Camera:BandName><Camera:VignettingCenter>4,3</Camera:VignettingCenter>
            </rdf:Description></rdf:RDF></x:xmpmeta>
            """)),
    };
}
