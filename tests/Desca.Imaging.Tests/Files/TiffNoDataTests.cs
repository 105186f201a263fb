using BitMiracle.LibTiff.Classic;
using static Desca.Tests.TestFiles;

namespace Desca.Tests;

/// <summary>No-data values, masks and sparse blocks, which must mean what they mean to GDAL.</summary>
public sealed class TiffNoDataTests
{
    private const TiffTag GdalNoData = (TiffTag)42113;

    private static readonly (TiffTag, object)[] IsMask = [(TiffTag.SUBFILETYPE, 4), (TiffTag.PHOTOMETRIC, Photometric.MASK)];

    [Theory]
    [InlineData("-3.40282306073709653e+38", float.MinValue, -3e38f)]
    [InlineData("-3.40282e+38", float.MinValue, -3e38f)]
    [InlineData("-3.402823466385289e+38", float.MinValue, 0)]
    [InlineData("3.4028235e+38", float.MaxValue, float.MinValue)]
    [InlineData("-9999,9", -9999.9f, -9999.8f)]
    [InlineData("0.3333333", 1 / 3f, 0.33333f)]
    [InlineData("0", 0, 1e-30f)]
    public void ARoundedValueStillMarksItsSamples(string tag, float missing, float known)
    {
        byte[] samples =
            TiffBuilder.Encode(false, 4, BitConverter.SingleToInt32Bits(missing), BitConverter.SingleToInt32Bits(known));
        byte[] file = new TiffBuilder()
            .Page(2, 1, 32, [samples], (TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP), (GdalNoData, tag)).Build();
        Assert.Equal([float.NaN, known], Gray(file));
    }

    [Fact]
    public void TheValueOfAMinIsWhiteFileIsTheStoredOne() => Assert.Equal(
        [float.NaN, 0],
        Gray(new TiffBuilder()
            .Page(2, 1, 8, [[0, 255]], (TiffTag.PHOTOMETRIC, Photometric.MINISWHITE), (GdalNoData, "0")).Build()));

    [Fact]
    public void TheValueOfAPaletteFileIsAnIndex()
    {
        // Both entries are white.
        byte[] file = new TiffBuilder().Page(
            2, 1, 1, [[0x40]], (TiffTag.PHOTOMETRIC, Photometric.PALETTE), (GdalNoData, "1"),
            (TiffTag.COLORMAP, Enumerable.Repeat(65535L, 6).ToArray())).Build();
        Assert.Equal([1, float.NaN], Gray(file));
    }

    [Theory]
    [InlineData(null, 0)]
    [InlineData("7", float.NaN)]
    public void AMissingStripHoldsNoDataOrZero(string? noData, float expected)
    {
        (TiffTag, object)[] tags = [(TiffTag.ROWSPERSTRIP, 1), .. noData is null ? [] : new[] { (GdalNoData, (object)noData) }];
        Assert.Equal([1, expected, 0.2f], Gray(new TiffBuilder().Page(1, 3, 8, [[255], [], [51]], tags).Build()));
    }

    [Theory]
    [MemberData(nameof(TiffTests.Containers), MemberType = typeof(TiffTests))]
    public void AMaskBelongsToThePageBeforeIt(bool bigEndian, bool bigTiff)
    {
        byte[] file = new TiffBuilder(bigEndian, bigTiff)
            .Page(2, 1, 8, [[51, 255]]).Page(2, 1, 1, [[0x80]], IsMask).Page(2, 1, 8, [[255, 51]]).Build();
        Assert.Equal([0.2f, float.NaN], Gray(file));
        Assert.Equal([1, 0], Gray(file, new() { Page = 1 }));
        Assert.Equal([1, 0.2f], Gray(file, new() { Page = 2 }));
        Assert.Equal(1, Read(file).ChannelCount);
    }

    [Fact]
    public void AMaskTurnsWithItsPage() => Assert.Equal(
        [float.NaN, 0.2f],
        Gray(new TiffBuilder().Page(2, 1, 8, [[51, 255]], (TiffTag.ORIENTATION, 3)).Page(2, 1, 1, [[0x80]], IsMask).Build()));

    [Fact]
    public void AMaskMayLieInAFileBesideTheImage()
    {
        using var folder = new ScratchFolder();
        string image = folder.Write("a.tif", new TiffBuilder().Page(2, 1, 8, [[51, 255]]).Build());
        folder.Write("a.tif.msk", new TiffBuilder().Page(2, 1, 8, [[0, 255]]).Build());
        Assert.Equal([float.NaN, 1], ImageFile.ReadGray(image).Pixels.ToArray());

        folder.Write("a.tif.msk", new TiffBuilder().Page(1, 1, 8, [[0]]).Build());
        Assert.Contains("a.tif.msk': this mask is not", Assert.Throws<ImageFileException>(() => ImageFile.Read(image)).Message);
    }
}
