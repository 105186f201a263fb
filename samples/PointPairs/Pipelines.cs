using Microsoft.ML;

namespace PointPairs;

/// <summary>The features and the trainers that the sample compares.</summary>
public static class Pipelines
{
    /// <summary>Adds Descriptors: how the descriptors of the two points differ.</summary>
    public static IEstimator<ITransformer> DescriptorPairs(MLContext ml) =>
        ml.Transforms.DescaPointFeatures("A", nameof(Example.ImageA), nameof(Example.XA), nameof(Example.YA))
            .Append(ml.Transforms.DescaPointFeatures("B", nameof(Example.ImageB), nameof(Example.XB), nameof(Example.YB)))
            .Append(ml.Transforms.DescaPairFeatures("Descriptors", "A", "B"));

    /// <summary>Adds the same for the patches: Pixels as they are, and Normalised without their mean and contrast.</summary>
    public static IEstimator<ITransformer> PixelPairs(MLContext ml) =>
        ml.Transforms.DescaPairFeatures("Pixels", nameof(Example.PatchA), nameof(Example.PatchB))
            .Append(ml.Transforms.NormalizeLpNorm("UnitA", nameof(Example.PatchA), ensureZeroMean: true))
            .Append(ml.Transforms.NormalizeLpNorm("UnitB", nameof(Example.PatchB), ensureZeroMean: true))
            .Append(ml.Transforms.DescaPairFeatures("Normalised", "UnitA", "UnitB"));

    public static IEstimator<ITransformer> Linear(MLContext ml, string column) =>
        ml.Transforms.NormalizeMeanVariance("Features", column, fixZero: false)
            .Append(ml.BinaryClassification.Trainers.LbfgsLogisticRegression(
                l1Regularization: 0, l2Regularization: 1000, optimizationTolerance: 1e-5f));

    public static IEstimator<ITransformer> Trees(MLContext ml, string column) => ml.BinaryClassification.Trainers.FastTree(new()
    {
        FeatureColumnName = column,
        NumberOfLeaves = 16,
        MinimumExampleCountPerLeaf = 50,
        LearningRate = 0.1,
        FeatureFraction = 0.3,
        MaximumBinCountPerFeature = 63,
    });
}
