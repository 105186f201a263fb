// Finds where points of a T1 brain scan lie in a proton-density scan, in which the tissues have other brightnesses.
using System.Numerics;
using System.Numerics.Tensors;
using Desca;
using Microsoft.ML;
using Microsoft.ML.Data;

const int SearchRadius = 32, Spacing = 16;
var trueShift = new Vector2(13, 17);
string folder = Path.Combine(AppContext.BaseDirectory, "images");
string[] files = ["brain-t1.png", "brain-pd-shifted.png"];

// One row an image, and in it one descriptor a pixel.
var ml = new MLContext();
IDataView data = ml.Data.LoadFromEnumerable(files.Select(file => new ImageRow(file)));
var model = ml.Transforms.LoadImages("Image", folder, nameof(ImageRow.Path))
    .Append(ml.Transforms.DescaFeatures("Features", "Image"))
    .Fit(data);
float[][] features = [.. model.Transform(data).GetColumn<float[]>("Features")];
int length = model.LastTransformer.Extractor.Length;

GrayImage a = ImageFile.ReadGray(Path.Combine(folder, files[0])), b = ImageFile.ReadGray(Path.Combine(folder, files[1]));
PointMatch[] matches =
[
    .. from y in Enumerable.Sequence(0, a.Height - 1, Spacing)
       from x in Enumerable.Sequence(0, a.Width - 1, Spacing)
       where a[x, y] > 0.1 // The black around the head has nothing to match.
       select new PointMatch(new Vector2(x, y), Nearest(x, y)),
];

Vector2 shift = matches.CountBy(match => match.B - match.A).MaxBy(votes => votes.Value).Key;
int correct = matches.Count(match => Vector2.Distance(match.B - match.A, trueShift) <= 2);
Console.WriteLine($"Recovered shift: ({shift.X}, {shift.Y})");
Console.WriteLine($"True shift:      ({trueShift.X}, {trueShift.Y})");
Console.WriteLine($"{correct} of {matches.Length} points were found within 2 px, searching ±{SearchRadius} px.");

string picture = Path.Combine(Directory.CreateDirectory("out").FullName, "find-shift.png");
Picture.OfMatches(a, b, matches).Save(picture);
Console.WriteLine($"Picture: {picture}");

// The pixel of b whose descriptor is nearest to that of a's pixel (x, y).
Vector2 Nearest(int x, int y) => (
    from v in Enumerable.Sequence(Math.Max(y - SearchRadius, 0), Math.Min(y + SearchRadius, b.Height - 1), 1)
    from u in Enumerable.Sequence(Math.Max(x - SearchRadius, 0), Math.Min(x + SearchRadius, b.Width - 1), 1)
    select new Vector2(u, v)).MinBy(pixel => TensorPrimitives.Distance(
        features[0].AsSpan((y * a.Width + x) * length, length),
        features[1].AsSpan(((int)pixel.Y * b.Width + (int)pixel.X) * length, length)));

internal sealed record ImageRow(string Path);
