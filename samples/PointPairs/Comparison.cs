using Microsoft.ML;
using Microsoft.ML.Data;

namespace PointPairs;

/// <summary>Scores each method by cross-validation over scenes, so that no model is tested on a scene that it has seen.</summary>
public static class Comparison
{
    private const int MaxFolds = 3;

    private static readonly (string Name, string Column)[] FeatureColumns =
        [("descriptor", "Descriptors"), ("raw pixels", "Pixels"), ("normalised pixels", "Normalised")];

    public static IEnumerable<Result> Run(MLContext ml, Example[] examples)
    {
        string[] scenes = [.. examples.Select(example => example.Scene).Distinct().Order(StringComparer.Ordinal)];
        int folds = Math.Min(scenes.Length, MaxFolds);
        if (folds < 2)
        {
            throw new ArgumentException("Cross-validation needs cases from two scenes or more.", nameof(examples));
        }

        IDataView rows = ml.Data.LoadFromEnumerable(examples);
        IDataView features = ml.Data.Cache(Pipelines.DescriptorPairs(ml)
            .Append(Pipelines.PixelPairs(ml))
            .Append(ml.Transforms.Conversion.MapValue(
                "Fold", scenes.Select((scene, i) => KeyValuePair.Create(scene, i % folds)), nameof(Example.Scene)))
            .Fit(rows)
            .Transform(rows));

        // The last slot of the pair features is the distance.
        yield return Result.Of(
            "descriptor distance alone",
            features.GetColumn<float[]>("Descriptors").Select(pair => -pair[^1]).Zip(features.GetColumn<bool>("Label")));

        foreach ((string name, string column) in FeatureColumns)
        {
            yield return Result.Of($"{name}, linear", HeldOutScores(Pipelines.Linear(ml, column)));
            yield return Result.Of($"{name}, FastTree", HeldOutScores(Pipelines.Trees(ml, column)));
        }

        IEnumerable<(float, bool)> HeldOutScores(IEstimator<ITransformer> trainer) =>
            Enumerable.Range(0, folds).SelectMany(fold =>
            {
                // The filter drops the rows for which the test is true.
                IDataView training = ml.Data.FilterByCustomPredicate<FoldRow>(features, row => row.Fold == fold);
                IDataView test = ml.Data.FilterByCustomPredicate<FoldRow>(features, row => row.Fold != fold);
                IDataView scored = trainer.Fit(training).Transform(test);
                return scored.GetColumn<float>("Score").Zip(scored.GetColumn<bool>("Label"));
            });
    }

    private sealed class FoldRow
    {
        public int Fold { get; set; }
    }
}
