using System.Globalization;
using static Desca.Tests.Describing;

namespace Desca.Tests;

/// <summary>Users train models on the presets, so their values may never change.</summary>
public class PresetTests
{
    private static readonly string Golden = Path.Combine(Repository.Root, "tests", "Desca.Kernels.Tests", "golden");

    /// <summary>presets.csv holds the brute-force reference's values for one pixel of input.png, a preset a line.</summary>
    [Theory]
    [InlineData("default")]
    [InlineData("extended")]
    [InlineData("dasc")]
    [InlineData("lss")]
    public void APresetGivesItsReleasedValues(string preset)
    {
        string[] fields =
            File.ReadLines(Path.Combine(Golden, "presets.csv")).Select(line => line.Split(',')).Single(line => line[0] == preset);
        GrayImage image = ImageFile.ReadGray(Path.Combine(Golden, "input.png"));

        AssertClose(
            fields[1..].Select(field => double.Parse(field, CultureInfo.InvariantCulture)),
            new DescaExtractor(Preset(preset)).At(image, new System.Drawing.Point(21, 15)));
    }
}
