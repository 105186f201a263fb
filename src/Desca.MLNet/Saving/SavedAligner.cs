using System.Text.Json.Nodes;

namespace Desca;

/// <summary>Saves every setting of an aligner but its number of threads, which belongs to the machine.</summary>
internal static class SavedAligner
{
    private const string Kind = "aligner", Initial = "initial", Descriptor = "descriptor";

    public static SavedSettings Save(ImageAligner aligner) => new(Kind)
    {
        { "model", (int)aligner.Model },
        { "allowMirror", aligner.AllowMirror },
        { Initial, aligner.Initial is { } map ? new JsonArray([.. MatrixValues.Of(map).Select(v => (JsonNode)v)]) : null },
        { "maxRotation", aligner.MaxRotation },
        { "minScale", aligner.MinScale },
        { "maxScale", aligner.MaxScale },
        { Descriptor, aligner.ChosenDescriptor is { } options ? SavedExtractor.Save(new DescaExtractor(options)) : null },
    };

    public static ImageAligner Load(SavedSettings settings) => settings.Get<string>(SavedSettings.KindName) switch
    {
        Kind => Read(settings),
        string kind => throw Payload.Damaged($"there is no aligner '{kind}'"),
    };

    private static ImageAligner Read(SavedSettings settings) => new()
    {
        Model = (AlignmentModel)settings.Get<int>("model"),
        AllowMirror = settings.Get<bool>("allowMirror"),
        Initial = settings.IsNull(Initial)
            ? null
            : MatrixValues.ToHomography(settings.GetArray<double>(Initial)) ?? throw Payload.Damaged("a matrix is not 3×3"),
        MaxRotation = settings.Get<double>("maxRotation"),
        MinScale = settings.GetOrNull<double?>("minScale"),
        MaxScale = settings.GetOrNull<double?>("maxScale"),
        ChosenDescriptor = settings.IsNull(Descriptor) ? null : SavedExtractor.Load(settings.GetSection(Descriptor)).Options,
    };
}
