using System.Drawing;
using static Desca.Tests.Describing;

namespace Desca.Tests;

public class ArgumentTests
{
    private static readonly GrayImage Image = TestImages.Textured(8, 6);

    [Theory]
    [InlineData("paper", 585, "sample (1,0): all", "mean of sector 4/4 ring 2/2: sector 4/4 ring 2/2")]
    [InlineData("sisca", 416, "sample (1,0): all", "sample (4,-2): sector 4/4 ring 2/2")]
    [InlineData("default", 585, "sample (4,0): all", "mean of sector 8/8: sector 8/8")]
    [InlineData("extended", 807, "sample (4,0): all", "near (6,18): east-north")]
    [InlineData("compact", 442, "orientation (-18,-21): real", "orientation (18,21): imaginary")]
    [InlineData("lss", 56, "sample (0,0): sector 1/16 ring 2/4", "sample (0,0): sector 16/16 ring 4/4")]
    public void SlotsHaveDistinctNames(string preset, int length, string first, string last)
    {
        var extractor = new DescaExtractor(Preset(preset));

        Assert.Equal((length, length), (extractor.Length, extractor.SlotNames.Distinct().Count()));
        Assert.Equal((first, last), (extractor.SlotNames[0], extractor.SlotNames[^1]));
    }

    [Fact]
    public void BadOptionsAreRefusedByName()
    {
        (DescriptorOptions Options, string Name)[] cases =
        [
            (DescaOptions.Paper with { PatchSize = 4 }, "PatchSize"),
            (DescaOptions.Paper with { SupportSize = 1 }, "SupportSize"),
            (DescaOptions.Paper with { GateBandwidth = double.NaN }, "GateBandwidth"),
            (DescaOptions.Paper with { Epsilon = 0 }, "Epsilon"),
            (DescaOptions.Paper with { Weighting = (PatchWeighting)9 }, "Weighting"),
            (DescaOptions.Paper with { SampleCount = 53 }, "SampleCount is 53, but there are only 52"),
            (DescaOptions.Paper with { PyramidLevels = 6 }, "Lower PyramidLevels"),
            (DescaOptions.Paper with { SupportSize = 63, SampleDilation = 8 }, "MB a thread"),
            (DescaOptions.Default with { SampleWindowSize = 2 }, "SampleWindowSize"),
            (DescaOptions.Extended with { NearFieldShare = 1.5 }, "NearFieldShare"),
            (DescaOptions.Compact with { OrientationShare = -0.1 }, "OrientationShare"),
            (DescaOptions.Compact with { OrientationSpacing = 0 }, "OrientationSpacing"),
            (DescaOptions.Compact with { OrientationLatticeSize = 14 }, "OrientationLatticeSize"),
            (DescaOptions.Compact with { OrientationBlur = double.NaN }, "OrientationBlur"),
            (DascOptions.Default with { SupportSize = 3 }, "PairCount"),
            (LssOptions.Default with { Rings = 0 }, "Rings"),
        ];

        Assert.All(
            cases, c => Assert.Contains(c.Name, Assert.Throws<ArgumentException>(() => new DescaExtractor(c.Options)).Message));
    }

    [Fact]
    public void BadArgumentsAreRefusedByName()
    {
        var extractor = new DescaExtractor();

        Assert.Throws<ArgumentException>("destination", () => extractor.Compute(Image, new float[8 * 6 * 585 - 1]));
        Assert.Throws<ArgumentOutOfRangeException>("stride", () => extractor.ComputeBands(Image, stride: 0));
        Assert.Throws<ArgumentOutOfRangeException>("region", () => extractor.ComputeBands(Image, region: new(4, 0, 5, 1)));
        Assert.Throws<ArgumentOutOfRangeException>(
            "region", () => extractor.ComputeBands(Image, region: new(1, 0, int.MaxValue, 1)));
        Assert.Throws<ArgumentOutOfRangeException>("points", () => extractor.At(Image, new Point(8, 0)));
        Assert.Throws<ArgumentException>("pixels", () => new GrayImage(2, 2, new float[3]));
        Assert.Throws<ArgumentException>(() => new DescaExtractor { MaxThreads = 0 });
    }

    [Fact]
    public void StoredSamplesReplaceTheDraw()
    {
        var other = new DescaExtractor(DescaOptions.Default with { Seed = 5 });

        AssertSame(other.Dense(Image), new DescaExtractor(DescaOptions.Default, other.Samples).Dense(Image));
        Assert.Throws<ArgumentException>(() => new DescaExtractor(DescaOptions.Default, other.Samples[1..]));
        Assert.Throws<ArgumentException>(() => new DescaExtractor(DescaOptions.Default, [new(5, 0), .. other.Samples[1..]]));
    }
}
