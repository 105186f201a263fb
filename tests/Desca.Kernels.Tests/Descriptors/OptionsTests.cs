using System.Text.Json;

namespace Desca.Tests;

/// <summary>F#, JSON and configuration binding all start from the constructor, and set properties.</summary>
public class OptionsTests
{
    [Fact]
    public void EachConstructorGivesTheDefault()
    {
        Assert.Equal(DescaOptions.Default, new DescaOptions());
        Assert.Equal(DascOptions.Default, new DascOptions());
        Assert.Equal(LssOptions.Default, new LssOptions());
    }

    [Fact]
    public void JsonChangesOnlyTheOptionsThatItNames() => Assert.Equal(
        DescaOptions.Compact with { PatchSize = 5, SampleWindowSize = null },
        JsonSerializer.Deserialize<DescaOptions>("""{ "OrientationShare": 1, "PatchSize": 5, "SampleWindowSize": null }"""));

    [Theory]
    [MemberData(nameof(Describing.PresetNames), MemberType = typeof(Describing))]
    public void PresetsSurviveJson(string preset)
    {
        DescriptorOptions options = Describing.Preset(preset);
        string json = JsonSerializer.Serialize(options, options.GetType());

        Assert.Equal(options, JsonSerializer.Deserialize(json, options.GetType()));
    }
}
