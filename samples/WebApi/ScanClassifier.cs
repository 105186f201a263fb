using Desca;
using Microsoft.ML;

namespace WebApi;

/// <summary>A toy model that tells brain scans from photographs. A real service would load one trained elsewhere.</summary>
public static class ScanClassifier
{
    /// <summary>Returns the path of the model.</summary>
    public static string TrainAndSave()
    {
        var ml = new MLContext(seed: 0);
        IDataView files = ml.Data.LoadFromEnumerable<Example>(
        [
            new("brain-t1.png", true), new("brain-pd-bent.png", true),
            new("motorcycle-left.png", false), new("motorcycle-right.png", false),
        ]);
        ITransformer model = ml.Transforms.LoadGrayImages("Image", Path.Combine(AppContext.BaseDirectory, "images"), "Path")
            .Append(ml.Transforms.ResizeGrayImages("Image", 64, 64))
            .Append(ml.Transforms.DescaFeatures("Features", "Image", DescaOptions.Compact, stride: 16))
            .AppendCacheCheckpoint(ml)
            .Append(ml.BinaryClassification.Trainers.LbfgsLogisticRegression(l1Regularization: 0, l2Regularization: 0.1f))
            .Fit(files);

        string path = Path.Combine(Directory.CreateDirectory("out").FullName, "web-api.zip");
        ml.Model.Save(model, files.Schema, path);
        return path;
    }

    private sealed record Example(string Path, bool Label);
}
