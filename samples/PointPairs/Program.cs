// Learns whether two points in images that do not look alike show the same thing. An optional argument names a folder of
// stereo/ and flow/ cases to report on, in place of the two pairs that come with the sample.
using Microsoft.ML;
using PointPairs;

if (args is not ([] or [_]) || (args is [string data] && !Directory.Exists(Path.Combine(data, "stereo"))))
{
    Console.Error.WriteLine("Give no argument, or a folder that holds stereo/GROUP-NAME/{left.png,right.png,truth.pfm}.");
    return 2;
}

var ml = new MLContext(seed: 0);
if (args is [string folder])
{
    Print("Stereo pairs", Examples.FromStereoCases(Path.Combine(folder, "stereo"), matchesPerCase: 1000));
    if (Directory.Exists(Path.Combine(folder, "flow")))
    {
        Print("Flow pairs", Examples.FromFlowCases(Path.Combine(folder, "flow"), matchesPerCase: 1000));
    }

    return 0;
}

Example[] examples = Examples.FromSampleImages(Path.Combine(AppContext.BaseDirectory, "images"), matchesPerCase: 600);
Print("Sample pairs", examples);

// The saved model holds the whole way from two images and two points to a probability.
string path = Path.Combine(Directory.CreateDirectory("out").FullName, "point-pairs.zip");
IDataView rows = ml.Data.LoadFromEnumerable(examples);
ITransformer model = Pipelines.DescriptorPairs(ml)
    .AppendCacheCheckpoint(ml)
    .Append(Pipelines.Linear(ml, "Descriptors"))
    .Fit(rows);
ml.Model.Save(model, rows.Schema, path);

using var engine = ml.Model.CreatePredictionEngine<Example, Prediction>(ml.Model.Load(path, out _));
Console.WriteLine($"Saved and reloaded {path}. On four of its training pairs it says:");
foreach (Example example in examples[..4])
{
    Console.WriteLine(
        $"  ({example.XA}, {example.YA}) and ({example.XB}, {example.YB}), {(example.Label ? "a match" : "no match")}: "
        + $"probability {engine.Predict(example).Probability:F2}");
}

return 0;

void Print(string title, Example[] all)
{
    Console.WriteLine($"{title}: {all.Length} examples, each scored by a model that saw nothing of its scene.");
    Console.WriteLine($"  {"method",-36}{"AUC",6}  false positives at 95 % recall");
    foreach (Result result in Comparison.Run(ml, all))
    {
        Console.WriteLine($"  {result.Method,-36}{result.Auc,6:F3}  {result.FalsePositiveRate:P1}");
    }

    Console.WriteLine();
}

internal sealed class Prediction
{
    public float Probability { get; set; }
}
