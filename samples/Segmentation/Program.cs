// Learns clusters of pixels on a T1 brain scan, and applies them to a proton-density scan of the same slice.
// Clusters of descriptors follow the direction and shape of nearby structure, and so carry over. Clusters of brightness do not.
using Desca;
using Microsoft.ML;
using Microsoft.ML.Data;

const int Clusters = 5;
string folder = Path.Combine(AppContext.BaseDirectory, "images");
GrayImage t1 = ImageFile.ReadGray(Path.Combine(folder, "brain-t1.png"));
GrayImage protonDensity = ImageFile.ReadGray(Path.Combine(folder, "brain-pd.png"));
bool[] isHead = [.. t1.Pixels.ToArray().Zip(protonDensity.Pixels.ToArray(), (a, b) => Math.Max(a, b) > 0.15)];

var ml = new MLContext(seed: 0);
IDataView head = ml.Data.Cache(ml.Data.FilterRowsByColumn(PixelRows(t1, stride: 2), "Brightness", lowerBound: 40));

Console.WriteLine($"Pixels of the head that fall into the same of {Clusters} clusters in both scans:");
Picture[] byDescriptor = Segment("Descriptor"), byBrightness = Segment("Brightness");

string picture = Path.Combine(Directory.CreateDirectory("out").FullName, "segmentation.png");
Picture.SideBySide([.. byDescriptor, .. byBrightness]).Save(picture);
Console.WriteLine($"Picture (both scans by descriptor, then both by brightness): {picture}");

// One row a pixel. With the image as its own mask, the label is the pixel's grey level.
IDataView PixelRows(GrayImage image, int stride)
{
    IDataView scans = ml.Data.LoadFromEnumerable([new Scan(image)]);
    return ml.Transforms
        .DescaPixelFeatures(
            "Descriptor", "Image", DescaOptions.Extended, stride, maskColumnName: "Image", labelColumnName: "Brightness")
        .Fit(scans)
        .Transform(scans);
}

Picture[] Segment(string column)
{
    ITransformer model = ml.Transforms.Concatenate("Features", column)
        .Append(ml.Clustering.Trainers.KMeans(new() { NumberOfClusters = Clusters, NumberOfThreads = 1 }))
        .Fit(head);
    int[] LabelsOf(GrayImage image) =>
        [.. model.Transform(PixelRows(image, stride: 1)).GetColumn<uint>("PredictedLabel")
            .Select((key, i) => isHead[i] ? (int)key - 1 : -1)];

    int[] learned = LabelsOf(t1), applied = LabelsOf(protonDensity);
    double agreement =
        learned.Zip(applied).Where(pixel => pixel.First >= 0).Average(pixel => pixel.First == pixel.Second ? 1 : 0);
    Console.WriteLine($"  {column}: {100 * agreement:F0} %");
    return [Picture.OfLabels(t1, learned), Picture.OfLabels(protonDensity, applied)];
}

internal sealed record Scan([property: GrayImageType] GrayImage Image);
