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
    [InlineData("compact")]
    [InlineData("dasc")]
    [InlineData("lss")]
    public void APresetGivesItsReleasedValues(string preset)
    {
        string[] fields =
            File.ReadLines(Path.Combine(Golden, "presets.csv")).Select(line => line.Split(',')).Single(line => line[0] == preset);
        GrayImage image = ImageFile.ReadGray(Path.Combine(Golden, "input.png"));
        double[] golden = [.. fields[1..].Select(field => double.Parse(field, CultureInfo.InvariantCulture))];

        AssertClose(golden, new DescaExtractor(Preset(preset)).At(image, new System.Drawing.Point(21, 15)));
        Assert.Equal(golden, new ReferenceDescriptor(image, Preset(preset)).At(21, 15), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [SharedDataFact]
    public void CompactKeepsItsScoreOnRealPatches()
    {
        EvaluationCase[] cases = EvaluationCase.FindAll(Path.Combine(Repository.SharedData, "patches"));
        Scores Score(DescaOptions options) => Contender.Of("", new DescaExtractor(options)).Score(cases);
        (Scores compact, Scores extended) = (Score(DescaOptions.Compact), Score(DescaOptions.Extended));

        Assert.InRange(compact.Mean, 0, 11.5);
        Assert.All(compact.Groups.Zip(extended.Groups), group => Assert.InRange(group.First.Mean, 0, group.Second.Mean + 1));
    }
}
