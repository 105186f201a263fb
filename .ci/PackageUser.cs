// The program that packages.sh builds against the packed Desca.MLNet. Each run is a process of its own.
using System.Numerics;
using Desca;
using Microsoft.ML;
using Microsoft.ML.Data;

var ml = new MLContext();
IDataView files = ml.Data.LoadFromEnumerable([new { Path = "brain-t1.png" }]);
return args switch
{
    ["save"] => Save(),
    ["load"] => Load(),
    ["check-shift"] => CheckShift(),
    _ => 2,
};

int Save()
{
    ITransformer model = ml.Transforms.LoadImages("Image", "samples/images", "Path")
        .Append(ml.Transforms.DescaFeatures("Features", "Image", DescaOptions.Paper with { Seed = 7 }, stride: 32))
        .Fit(files);
    ml.Model.Save(model, files.Schema, "model.zip");
    File.WriteAllText("features.txt", Features(model));
    return 0;
}

// Nothing here names a Desca type: ML.NET has to find the transform by itself.
int Load() => Report(
    "The loaded model gives the saved model's features",
    Features(ml.Model.Load("model.zip", out _)) is { Length: > 0 } features && features == File.ReadAllText("features.txt"));

int CheckShift()
{
    Homography transform = ResultFile.ReadHomography("transform.json");
    Vector2[] head = [new(60, 60), new(160, 60), new(60, 200), new(160, 200)];
    float error = head.Max(point => Vector2.Distance(transform.Apply(point + new Vector2(13, 17)), point));
    return Report($"The transform is within 1 px of the truth ({error:F2} px)", error <= 1);
}

string Features(ITransformer model) => string.Join(' ', model.Transform(files).GetColumn<float[]>("Features").Single());

static int Report(string claim, bool holds)
{
    Console.WriteLine($"{claim}: {(holds ? "yes" : "NO")}");
    return holds ? 0 : 1;
}
