// Shows what the descriptor sees: the same in two MRI contrasts of one slice, and in a negative.
using System.Drawing;
using System.Numerics.Tensors;
using Desca;

string folder = Path.Combine(AppContext.BaseDirectory, "images"), output = Directory.CreateDirectory("out").FullName;
GrayImage t1 = ImageFile.ReadGray(Path.Combine(folder, "brain-t1.png"));
GrayImage protonDensity = ImageFile.ReadGray(Path.Combine(folder, "brain-pd.png"));
var negative = new GrayImage(t1.Width, t1.Height, [.. t1.Pixels.ToArray().Select(value => 1 - value)]);
var extractor = new DescaExtractor(DescaOptions.Default);

// Three principal components as colour, so pixels with like descriptors have like colours.
Save("scans.png", Picture.SideBySide(Picture.Of(t1), Picture.Of(protonDensity), Picture.Of(negative)));
Save("descriptors.png", Picture.OfDescriptors(extractor, t1, protonDensity, negative));

// The orientation field, with the direction of edges as hue.
Save("orientation.png", Picture.OfOrientation(t1, protonDensity));

// How like one pixel of the T1 scan is each pixel of the other? Descriptors have unit length, so a dot product says.
var point = new Point(96, 100);
int length = extractor.Length;
float[] wanted = new float[length], field = new float[protonDensity.Pixels.Length * length];
extractor.ComputePoints(t1, [point], wanted);
extractor.Compute(protonDensity, field);
float[] likeness = [.. field.Chunk(length).Select(descriptor => TensorPrimitives.Dot(wanted, descriptor))];

(int y, int x) = Math.DivRem(TensorPrimitives.IndexOfMax(likeness), protonDensity.Width);
Console.WriteLine($"Pixel ({point.X}, {point.Y}) of the T1 scan is most like ({x}, {y}) of the proton-density scan.");

// The power brings out the best matches.
var map = new GrayImage(protonDensity.Width, protonDensity.Height, [.. likeness.Select(dot => MathF.Pow(Math.Max(dot, 0), 6))]);
Save("likeness.png", Picture.OfMatches(t1, map, [new PointMatch(new(point.X, point.Y), new(x, y))]));

void Save(string file, Picture picture)
{
    string path = Path.Combine(output, file);
    picture.Save(path);
    Console.WriteLine($"Picture: {path}");
}
