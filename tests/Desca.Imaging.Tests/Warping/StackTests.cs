using System.Text;
using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;

namespace Desca.Tests;

/// <summary>Files of several pages, and several files as bands.</summary>
public sealed class StackTests : WarpFolder
{
    private const string ImageJ = "ImageJ=1.54f\nimages=3\nchannels=3\nmode=composite\nunit=nm\nxorigin=4\n";

    private const string Ome = """
        <OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06" UUID="urn:uuid:1"><Image ID="Image:0">
        <Pixels DimensionOrder="XYZCT" SizeX="8" SizeY="6" SizeZ="2" SizeC="2" SizeT="1" PhysicalSizeX="0.5" PhysicalSizeY="0.5">
        <Channel Name="DAPI"/><Channel Name="CD3"/><TiffData/><Plane TheZ="1" TheC="1" TheT="0" ExposureTime="7" PositionX="3"/>
        </Pixels><ROIRef ID="ROI:0"/></Image><ROI ID="ROI:0"/></OME>
        """;

    private static readonly Homography Doubling = new(2, 0, 0, 0, 2, 0, 0, 0, 1);

    [Fact]
    public void AllPagesOfOneSizeAreWarpedAndTheMaskIsNoPage()
    {
        Moving = Save("stack.tif", Described("{\"shape\": [2, 6, 8]}"), Ramp(0), Ramp(0, width: 3), Ramp(100));

        string output = Write(Shifted(2));

        Assert.Equal(["1 page of another size"], LeftOut);
        Assert.Equal((2, 100), (CountDirectories(output), ImageFile.Read(output, 1).Samples()[2]));
        Assert.Equal((float.NaN, 0), (ImageFile.ReadGray(output)[1, 0], ImageFile.ReadGray(output)[2, 0]));
    }

    [Fact]
    public void TheShapeOfAnArrayFollowsTheCropAndLeavesWithItsOtherPages()
    {
        Moving = Save("stack.tif", Described("{\"shape\": [2, 1, 6, 8], \"axes\": \"TCYX\"}"), Ramp(1), Ramp(100));

        string whole = Write(Shifted(), crop: new(2, 0, 5, 4)), one = Write(Shifted() with { Page = 0 }, "one.tif");

        Assert.Equal("{\"shape\":[2,1,4,5],\"axes\":\"TCYX\"}", Description(whole));
        Assert.Equal((1, null), (CountDirectories(one), Description(one)));
        Assert.Equal(2, CountDirectories(Write(Shifted() with { Page = 1, AllPages = true })));
    }

    [Fact]
    public void TheMaskOfAnArrayStatesItsShapeToo()
    {
        Moving = Save("array.tif", Described("{\"shape\": [6, 8]}"), Ramp(0));

        Assert.Equal("{\"shape\":[1,6,8]}", TagsOf(Write(Shifted()), page: 1)[TiffTag.IMAGEDESCRIPTION]?.Text);
    }

    [Fact]
    public void AFormatOfOnePageGetsTheFirstAndSaysSo()
    {
        Moving = Save("stack.tif", Described(Ome), Ramp(1), Ramp(100), Ramp(200), Ramp(300));

        Assert.Equal(1, ImageFile.Read(Write(Shifted(), "out.png")).Samples()[2]);
        Assert.Equal(["all but one of the 4 pages", "the channel names"], LeftOut);
    }

    [Fact]
    public void AnOmeStackKeepsItsChannelsAndGetsTheNewGrid()
    {
        Moving = Save("stack.tif", Described(Ome), Ramp(1), Ramp(100), Ramp(200), Ramp(300));

        string output = Write(Moved(Doubling), crop: new(0, 0, 7, 5));

        XElement root = XElement.Parse(Description(output)!), pixels = root.Below("Pixels").Single();
        Assert.Equal("7 5 2 2 0.25", Attributes(pixels, "SizeX", "SizeY", "SizeZ", "SizeC", "PhysicalSizeX"));
        Assert.Equal(
            ["0 0 0", "1 1 0", "2 0 1", "3 1 1"], root.Below("TiffData")
                .Select(run => Attributes(run, "IFD", "FirstZ", "FirstC")));
        Assert.Equal(["DAPI", "CD3"], root.Below("Channel").Select(channel => Attributes(channel, "Name")));
        Assert.Empty(root.Below("ROI", "ROIRef"));
    }

    [Fact]
    public void OnePageOfAnOmeStackKeepsItsOwnChannelAndExposure()
    {
        Moving = Save("stack.tif", Described(Ome), Ramp(1), Ramp(100), Ramp(200), Ramp(300));
        Save("fixed.tif", Described("ImageJ=1.54f\nunit=um\n").With(new PixelSize(4, 4).ToTags(unit: 1)));

        XElement root = XElement.Parse(Description(Write(Shifted() with { Page = 3 }))!);

        Assert.Equal("1 1 4", Attributes(root.Below("Pixels").Single(), "SizeZ", "SizeC", "PhysicalSizeX"));
        Assert.Equal("CD3", Attributes(root.Below("Channel").Single(), "Name"));
        Assert.Equal("0 0 7 ", Attributes(root.Below("Plane").Single(), "TheZ", "TheC", "ExposureTime", "PositionX"));
    }

    [Fact]
    public void AnImageJStackKeepsItsLabelsAndItsUnitButNotItsRegions()
    {
        byte[] header = [.. "JIJIlbal"u8, 3, 0, 0, 0, .. " ior"u8, 1, 0, 0, 0];
        TagSet tags = Described(ImageJ).With(new PixelSize(0.1, 0.1).ToTags(unit: 1e-3));
        tags[Tags.ImageJByteCounts] = TagValue.Longs(header.Length, 2, 2, 2, 4);
        tags[Tags.ImageJMetadata] = TagValue.Raw([.. header, .. Encoding.Unicode.GetBytes("abc"), .. "Iout"u8]);
        Moving = Save("stack.tif", tags, Ramp(1), Ramp(100), Ramp(200));

        TagSet whole = TagsOf(Write(Moved(Doubling))), one = TagsOf(Write(Shifted() with { Page = 1 }));

        Assert.Equal(ImageJ.Replace("xorigin=4\n", ""), whole[TiffTag.IMAGEDESCRIPTION]!.Text);
        Assert.Equal(
            (1 / 50.0, (int)Compression.NONE), (whole.Number(TiffTag.XRESOLUTION, 0), whole.Number(TiffTag.COMPRESSION, 0)));
        Assert.Equal([.. header[..12], .. "a\0b\0c\0"u8], whole[Tags.ImageJMetadata]!.Bytes);
        Assert.Equal("ImageJ=1.54f\nunit=nm\n", one[TiffTag.IMAGEDESCRIPTION]!.Text);
        Assert.Equal([.. "JIJIlbal"u8, 1, 0, 0, 0, .. "b\0"u8], one[Tags.ImageJMetadata]!.Bytes);
    }

    [Fact]
    public void BandsKeepTheirNumbersNamesAndScalesInATypeThatHoldsAll()
    {
        const string Scaled = """
            <GDALMetadata><Item name="SCALE" sample="0" role="scale">0.01</Item>
            <Item name="STATISTICS_MEAN" sample="0">3</Item></GDALMetadata>
            """;
        string small = Save("a & b.tif", new(), Ramp(1, SampleType.UInt8));
        string signed = Save("heat.tif", new() { [Tags.GdalMetadata] = TagValue.Ascii(Scaled) }, Ramp(-500, SampleType.Int16));

        WarpedFile.WriteBands(Folder["out.tif"], [Shifted(0) with { Path = small }, Shifted(2) with { Path = signed }]);

        RasterImage bands = ImageFile.Read(Folder["out.tif"]);
        Assert.Equal(("8×6 16-bit signed 2-channel", 3, -500), (bands.ToString(), bands.Samples(0)[2], bands.Samples(1)[2]));
        Assert.Equal((false, true), (float.IsNaN(bands.GetChannel(0)[0, 0]), float.IsNaN(bands.GetChannel(1)[0, 0])));
        Assert.Equal(
            ["DESCRIPTION 0 a &amp; b", "SCALE 1 0.01", "DESCRIPTION 1 heat"],
            XElement.Parse(TagsOf(Folder["out.tif"])[Tags.GdalMetadata]!.Text).Elements()
                .Select(item => $"{Attributes(item, "name", "sample")} {item.Value}"));
    }

    [Theory]
    [InlineData(100, false)]
    [InlineData(20, true)]
    public void ANoDataValueThatOnlyOneBandUsesHidesNothingInTheOthers(int noData, bool isRealInBoth)
    {
        string whole = Save("whole.tif", new(), Ramp());
        string cloudy = Save("cloudy.tif", new() { [TiffNoData.Tag] = TiffWriter.NoDataTag(noData) }, Ramp(noData - 3));

        WarpedFile.WriteBands(Folder["out.tif"], [Shifted(0) with { Path = whole }, Shifted(0) with { Path = cloudy }]);

        RasterImage bands = ImageFile.Read(Folder["out.tif"]);
        Assert.Equal((isRealInBoth, true), (float.IsNaN(bands.GetChannel(0)[3, 0]), float.IsNaN(bands.GetChannel(1)[3, 0])));
        Assert.False(float.IsNaN(bands.GetChannel(0)[4, 2]));
    }

    private static string? Description(string path) => TagsOf(path)[TiffTag.IMAGEDESCRIPTION]?.Text;

    private static string Attributes(XElement element, params string[] names) =>
        string.Join(' ', names.Select(name => element.Attribute(name)?.Value));
}
