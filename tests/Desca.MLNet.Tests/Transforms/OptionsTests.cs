using System.Text.Json;
using Microsoft.Extensions.Configuration;
using static Desca.Tests.Data;

namespace Desca.Tests;

public class OptionsTests
{
    private readonly MLContext _ml = new(seed: 0);

    public static TheoryData<Type> OptionTypes =>
    [
        .. new[] { typeof(GrayImage), typeof(ImageFile), typeof(DescaCatalog) }
            .SelectMany(type => type.Assembly.GetExportedTypes())
            .Where(type => type.Name.EndsWith("Options", StringComparison.Ordinal) && !type.IsAbstract),
    ];

    [Theory]
    [MemberData(nameof(OptionTypes))]
    public void EveryOptionsTypeStartsAsItsDefaultAndSurvivesJson(Type type)
    {
        object? expected = type.GetProperty("Default")?.GetValue(null);

        Assert.Equal(expected, Activator.CreateInstance(type));
        Assert.Equal(expected, JsonSerializer.Deserialize("{}", type));
        Assert.Equal(expected, JsonSerializer.Deserialize(JsonSerializer.Serialize(expected), type));
    }

    [Fact]
    public void BindingOverAPresetOrAMatcherChangesNoOtherInstance()
    {
        IConfiguration configuration = new ConfigurationBuilder()
            .AddInMemoryCollection(new Dictionary<string, string?> { ["Descriptor:Seed"] = "5" }).Build();
        DescaOptions bound = DescaOptions.Compact;

        configuration.Bind("Descriptor", bound);
        StereoMatcher matcher = configuration.Get<StereoMatcher>()!;

        Assert.Equal((5, 0), ((int)bound.Seed, (int)DescaOptions.Compact.Seed));
        Assert.Equal((DescaOptions)new StereoMatcher().Descriptor with { Seed = 5 }, matcher.ChosenDescriptor);
        Assert.NotEqual(matcher.Descriptor, new StereoMatcher().Descriptor);
        Assert.Null(new StereoMatcher { Descriptor = new StereoMatcher().Descriptor }.ChosenDescriptor);
        Assert.NotNull(new ImageAligner { Descriptor = DescaOptions.Extended }.ChosenDescriptor);
    }

    [Fact]
    public void OptionsAreReadFromConfiguration()
    {
        IConfiguration configuration = new ConfigurationBuilder().AddInMemoryCollection(new Dictionary<string, string?>
        {
            ["Desca:Weighting"] = "Guided",
            ["Desca:OrientationShare"] = "0.5",
            ["Dasc:PairCount"] = "9",
            ["Lss:Rings"] = "2",
            ["Search:SearchRadius"] = "5",
            ["Pairs:Margin"] = "7",
            ["Read:Channel"] = "1",
        }).Build();
        T? Read<T>(string section) => configuration.GetSection(section).Get<T>();

        Assert.Equal(
            DescaOptions.Default with { Weighting = PatchWeighting.Guided, OrientationShare = 0.5 }, Read<DescaOptions>("Desca"));
        Assert.Equal(DascOptions.Default with { PairCount = 9 }, Read<DascOptions>("Dasc"));
        Assert.Equal(LssOptions.Default with { Rings = 2 }, Read<LssOptions>("Lss"));
        Assert.Equal(MatchSearchOptions.Default with { SearchRadius = 5 }, Read<MatchSearchOptions>("Search"));
        Assert.Equal(TrainingPairOptions.Default with { Margin = 7 }, Read<TrainingPairOptions>("Pairs"));
        Assert.Equal(new ImageReadOptions { Channel = 1 }, Read<ImageReadOptions>("Read"));
    }

    [Fact]
    public void EveryTransformTakesCompact()
    {
        DescaOptions compact = DescaOptions.Compact;
        using MLImage large = TestImages.Textured(180, 170).ToMLImage();
        IDataView data = _ml.View(new GrayRow(Gray()));

        AssertSame(
            Dense(Gray(), 8, compact), _ml.Transforms.DescaFeatures("Features", "Image", compact, 8).Apply(data).Vectors()[0]);
        Assert.Equal(
            Dense(Gray(), 8, compact).Chunk(new DescaExtractor(compact).Length),
            _ml.Transforms.DescaPixelFeatures("Features", "Image", compact, 8).Apply(data).Vectors());
        AssertSame(
            At(large.ToGrayImage(), 90, 85, compact),
            _ml.Transforms.DescaPointFeatures("Features", "Image", options: compact)
                .Apply(_ml.View(new Large(large))).Vectors()[0]);
        Assert.Equal(
            [0], _ml.Transforms.DescaMatches("Features", "Image", "Image", compact, new() { CandidateCount = 1 })
                .Apply(data).GetColumn<float>("Distance").Distinct());
    }

    private sealed record Large([property: Microsoft.ML.Transforms.Image.ImageType(170, 180)] MLImage Image);
}
