using Desca;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Segmentation;

/// <summary>Learns a class for each pixel from its descriptor, and so from shape and not from brightness.</summary>
public sealed class PixelClassifier
{
    private readonly MLContext _ml = new(seed: 0);
    private readonly ITransformer _classifier;

    public PixelClassifier(GrayImage image, GrayImage mask, int trainingStride) =>
        _classifier = _ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(_ml.Transforms.NormalizeMeanVariance("Features"))
            .Append(_ml.MulticlassClassification.Trainers.LbfgsMaximumEntropy(l1Regularization: 0, l2Regularization: 100, optimizationTolerance: 1e-4f))
            .Append(_ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"))
            .Fit(_ml.Data.FilterRowsByMissingValues(PixelRows(image, mask, trainingStride), "Label"));

    /// <summary>The class of every pixel, row by row.</summary>
    public int[] Label(GrayImage image) =>
        [.. _classifier.Transform(PixelRows(image, mask: null, stride: 1)).GetColumn<float>("PredictedLabel").Select(label => (int)label)];

    /// <summary>One row a pixel: X, Y, Features and Label.</summary>
    private IDataView PixelRows(GrayImage image, GrayImage? mask, int stride)
    {
        IDataView scans = _ml.Data.LoadFromEnumerable([new Scan(image, mask)]);
        return _ml.Transforms.DescaPixelFeatures("Features", nameof(Scan.Image), stride: stride, maskColumnName: nameof(Scan.Mask))
            .Fit(scans)
            .Transform(scans);
    }

    private sealed record Scan([property: GrayImageType] GrayImage Image, [property: GrayImageType] GrayImage? Mask);
}
