using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;
using static Desca.Tests.TestFiles;

namespace Desca.Tests;

public sealed class PngTests
{
    [Theory]
    [InlineData(PngFilterMethod.None)]
    [InlineData(PngFilterMethod.Sub)]
    [InlineData(PngFilterMethod.Up)]
    [InlineData(PngFilterMethod.Average)]
    [InlineData(PngFilterMethod.Paeth)]
    public void ReadsWhatAnotherEncoderFiltersAndInterlaces(PngFilterMethod filter)
    {
        RasterImage expected = Textured(SampleType.UInt16, 4);
        using Image<Rgba64> image = ImageSharpPixels.ToImage<Rgba64>(expected.Planes);
        foreach (PngInterlaceMode mode in Enum.GetValues<PngInterlaceMode>())
        {
            var file = new MemoryStream();
            image.Save(file, new PngEncoder { FilterMethod = filter, InterlaceMethod = mode, BitDepth = PngBitDepth.Bit16 });
            AssertSame(expected, Read(file.ToArray()));
        }
    }

    [Theory]
    [InlineData(1, 0b0100_0000, 1f)]
    [InlineData(2, 0b0010_0000, 2 / 3f)]
    [InlineData(4, 0b0000_0111, 7 / 15f)]
    public void LowDepthsSpanBlackToWhite(byte bits, byte packed, float second) =>
        Assert.Equal([0, second], Gray(PngBuilder.Build(2, 1, bits, colorType: 0, [0, packed])));

    [Fact]
    public void ReadsAnInterlacedImageWithEmptyPasses() =>
        Assert.Equal([0.2f], Gray(PngBuilder.Build(1, 1, 8, colorType: 0, [0, 51], interlaced: true)));

    [Fact]
    public void ReadsDataChunksOfOneByte() =>
        Assert.Equal([0x0102], Read(PngBuilder.Build(1, 1, 16, colorType: 0, [0, 1, 2], dataChunkLength: 1)).Samples());

    [Fact]
    public void APaletteGivesColorsAndTransparency()
    {
        byte[] file = PngBuilder.Build(2, 1, 8, colorType: 3, [0, 0, 1], extras: [("PLTE", [9, 9, 9, 255, 0, 0]), ("tRNS", [0])]);
        Assert.Equal([float.NaN, 0.299f], Gray(file));
    }

    [Fact]
    public void OnlyTheWholeKeyColorIsTransparent()
    {
        byte[] file =
            PngBuilder.Build(2, 1, 8, colorType: 2, [0, 0, 255, 0, 0, 255, 255], extras: [("tRNS", [0, 0, 0, 255, 0, 0])]);
        Assert.Equal([float.NaN, 0.701f], Gray(file));
    }

    [Fact]
    public void AFlippedBitIsNoticed()
    {
        byte[] file = Encode(Textured(SampleType.UInt8, 1), ".png");
        file[^30] ^= 1;
        Assert.Contains("checksum", Refusal(file));
    }
}
