using Microsoft.ML;

namespace PatchClassifier;

/// <summary>Trainers for the rows of DescaMatches.</summary>
public static class Classifiers
{
    /// <summary>What DescaMatches measures of a candidate. These carry over from one kind of image to another.</summary>
    public static readonly string[] Measures = ["Distance", "Rank", "Ratio", "Mutual", "Support"];

    /// <summary>
    /// The default L1 penalty would set the many small weights of a descriptor to zero. The L2 penalty is strong because
    /// neighbouring rows are far from independent.
    /// </summary>
    public static IEstimator<ITransformer> Linear(MLContext ml, params string[] columns) => Gather(ml, columns)
        .Append(ml.Transforms.NormalizeMeanVariance("Features", fixZero: false))
        .Append(ml.BinaryClassification.Trainers.LbfgsLogisticRegression(
            l1Regularization: 0, l2Regularization: 100, optimizationTolerance: 1e-5f));

    public static IEstimator<ITransformer> Trees(MLContext ml, params string[] columns) => Gather(ml, columns)
        .Append(ml.BinaryClassification.Trainers.FastTree(
            numberOfLeaves: 8, numberOfTrees: 60, minimumExampleCountPerLeaf: 50, learningRate: 0.1));

    /// <summary>The cache keeps a trainer that makes many passes from matching the images again for each.</summary>
    private static IEstimator<ITransformer> Gather(MLContext ml, string[] columns) =>
        ml.Transforms.Conversion.ConvertType("Mutual", "IsMutual")
            .Append(ml.Transforms.Concatenate("Features", columns))
            .AppendCacheCheckpoint(ml);
}
