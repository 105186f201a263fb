// Aligns two MRI contrasts, finds the flow between them, and matches the red of a left view with the blue of a right view.
using Desca;

string output = Directory.CreateDirectory("out").FullName;

GrayImage t1 = Read("brain-t1.png"), rotated = Read("brain-pd-rotated.png");
AlignmentResult alignment = new ImageAligner { Model = AlignmentModel.Affine }.Align(t1, rotated)
    ?? throw new InvalidOperationException("No alignment was found.");
double degrees = double.RadiansToDegrees(Math.Atan2(alignment.Transform.M12, alignment.Transform.M11));
Console.WriteLine($"Alignment: a turn of {degrees:F1}°, where the truth is 10°, from {alignment.Inliers.Count} matches.");
Save("before-after.png", Picture.Checkerboard(t1, rotated), Picture.Checkerboard(t1, alignment.Warp(rotated)));

GrayImage left = Read("motorcycle-left.png", channel: 0), right = Read("motorcycle-right.png", channel: 2);
DisparityMap truth = ResultFile.ReadDisparity(PathOf("motorcycle-disparity.pfm"));
StereoResult stereo = new StereoMatcher().Match(left, right, maxDisparity: 32);
double correct = truth.Values.ToArray().Zip(stereo.Disparity.Values.ToArray())
    .Where(pixel => float.IsFinite(pixel.First))
    .Average(pixel => Math.Abs(pixel.First - pixel.Second) <= 1 ? 1 : 0);
Console.WriteLine($"Stereo: {100 * correct:F1} % of the known disparities are right within 1 px.");
Save("stereo.png", Picture.Of(left), Picture.Of(truth), Picture.Of(stereo));

GrayImage bent = Read("brain-pd-bent.png");
FlowResult flow = new FlowMatcher { MaxDisplacement = 24 }.Match(t1, bent);
GrayImage straightened = flow.Flow.Warp(bent), unbent = Read("brain-pd.png");
Console.WriteLine($"Flow: {Difference(straightened):F1} grey levels from the unbent scan, down from {Difference(bent):F1}.");
Save("flow.png", Picture.Checkerboard(t1, bent), Picture.Checkerboard(t1, straightened), Picture.Of(flow));

static string PathOf(string file) => Path.Combine(AppContext.BaseDirectory, "images", file);

static GrayImage Read(string file, int? channel = null) =>
    ImageFile.ReadGray(PathOf(file), new ImageReadOptions { Channel = channel });

double Difference(GrayImage image) =>
    255 * image.Pixels.ToArray().Zip(unbent.Pixels.ToArray(), (a, b) => Math.Abs(a - b)).Where(float.IsFinite).Average();

void Save(string file, params Picture[] pictures)
{
    string path = Path.Combine(output, file);
    Picture.SideBySide(pictures).Save(path);
    Console.WriteLine($"  Picture: {path}");
}
