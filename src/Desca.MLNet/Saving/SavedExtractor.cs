using System.Drawing;
using System.Text.Json.Nodes;

namespace Desca;

/// <summary>
/// Saves an extractor as every one of its options and its sample points, so that no preset or seed is relied on.
/// </summary>
internal static class SavedExtractor
{
    private const string Samples = "samples";

    /// <summary>Copies options to or from the settings, so that one list of names serves both ways.</summary>
    private sealed class Copier(SavedSettings settings, bool isSaving)
    {
        public int Version => settings.Version;

        public int Copy(string name, int value) => Copy(name, value, node: value);

        public double Copy(string name, double value) => Copy(name, value, node: value);

        public bool Copy(string name, bool value) => Copy(name, value, node: value);

        public int? Copy(string name, int? value) => isSaving ? Copy(name, value, node: value) : settings.GetOrNull<int?>(name);

        private T Copy<T>(string name, T value, JsonNode? node)
        {
            if (!isSaving)
            {
                return settings.Get<T>(name);
            }

            settings.Add(name, node);
            return value;
        }
    }

    public static SavedSettings Save(DescaExtractor extractor)
    {
        var settings = new SavedSettings(extractor.Options switch
        {
            DescaOptions => "desca",
            DascOptions => "dasc",
            LssOptions => "lss",
            _ => throw new NotSupportedException($"{extractor.Options.GetType().Name} cannot be saved."),
        });
        _ = CopyOptions(extractor.Options, new Copier(settings, isSaving: true));
        settings.Add(Samples, new JsonArray([.. extractor.Samples.SelectMany(point => new JsonNode[] { point.X, point.Y })]));
        return settings;
    }

    public static DescaExtractor Load(SavedSettings settings)
    {
        // A preset is only the way to get a record: every value in it is replaced.
        DescriptorOptions blank = settings.Get<string>(SavedSettings.KindName) switch
        {
            "desca" => DescaOptions.Paper,
            "dasc" => DascOptions.Default,
            "lss" => LssOptions.Default,
            string kind => throw Payload.Damaged($"there is no descriptor '{kind}'"),
        };
        Point[] samples = [.. settings.GetArray<int>(Samples).Chunk(2).Select(pair =>
            pair is [int x, int y] ? new Point(x, y) : throw Payload.Damaged("a sample point has no y"))];
        return new DescaExtractor(CopyOptions(blank, new Copier(settings, isSaving: false)), samples);
    }

    private static DescriptorOptions CopyOptions(DescriptorOptions options, Copier copier) => CopyOwnOptions(options, copier) with
    {
        PatchSize = copier.Copy("patchSize", options.PatchSize),
        SupportSize = copier.Copy("supportSize", options.SupportSize),
        Rings = copier.Copy("rings", options.Rings),
        Angles = copier.Copy("angles", options.Angles),
        GateBandwidth = copier.Copy("gateBandwidth", options.GateBandwidth),
        Weighting = (PatchWeighting)copier.Copy("weighting", (int)options.Weighting),
        Epsilon = copier.Copy("epsilon", options.Epsilon),
    };

    private static DescriptorOptions CopyOwnOptions(DescriptorOptions options, Copier copier) => options switch
    {
        DescaOptions desca => CopyOrientation(desca, copier) with
        {
            SampleCount = copier.Copy("sampleCount", desca.SampleCount),
            Seed = copier.Copy("seed", desca.Seed),
            PyramidLevels = copier.Copy("pyramidLevels", desca.PyramidLevels),
            PyramidShape = (PyramidShape)copier.Copy("pyramidShape", (int)desca.PyramidShape),
            DeepLayer = copier.Copy("deepLayer", desca.DeepLayer),
            SampleDilation = copier.Copy("sampleDilation", desca.SampleDilation),
            SampleWindowSize = copier.Copy("sampleWindowSize", desca.SampleWindowSize),
            WindowDilation = copier.Copy("windowDilation", desca.WindowDilation),
            VarianceFloor = copier.Copy("varianceFloor", desca.VarianceFloor),
            RelativeVarianceFloor = copier.Copy("relativeVarianceFloor", desca.RelativeVarianceFloor),
            SignedGate = copier.Copy("signedGate", desca.SignedGate),
            SubtractMean = copier.Copy("subtractMean", desca.SubtractMean),
            NearFieldShare = copier.Copy("nearFieldShare", desca.NearFieldShare),
            NearFieldSpacing = copier.Copy("nearFieldSpacing", desca.NearFieldSpacing),
        },
        DascOptions dasc => dasc with
        {
            PairCount = copier.Copy("pairCount", dasc.PairCount),
            Seed = copier.Copy("seed", dasc.Seed),
        },
        _ => options,
    };

    /// <summary>Version 1 has no orientation layer, and nor has the preset that loading starts from.</summary>
    private static DescaOptions CopyOrientation(DescaOptions desca, Copier copier) => copier.Version < 2 ? desca : desca with
    {
        OrientationShare = copier.Copy("orientationShare", desca.OrientationShare),
        OrientationSpacing = copier.Copy("orientationSpacing", desca.OrientationSpacing),
        OrientationLatticeSize = copier.Copy("orientationLatticeSize", desca.OrientationLatticeSize),
        OrientationBlur = copier.Copy("orientationBlur", desca.OrientationBlur),
    };
}
