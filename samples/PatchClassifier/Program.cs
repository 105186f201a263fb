// Learns to tell right matches from wrong ones on one pair of images, and aligns another pair with what it has learned.
// An optional argument names a folder of aligned pairs, SCENE/a.jpg and SCENE/b.jpg, on which to compare the methods instead.
using Desca;
using Microsoft.ML;
using PatchClassifier;

var ml = new MLContext(seed: 0);
if (args.Length > 0)
{
    return Comparison.Print(ml, args);
}

// Train on the red of a left view against the blue of a right view. The true disparities label the candidates.
float[] disparities = ResultFile.ReadDisparity(PathOf("motorcycle-disparity.pfm")).Values.ToArray();
IDataView training = ml.Data.LoadFromEnumerable(
    [new ImagePair(Read("motorcycle-left.png", channel: 0), Read("motorcycle-right.png", channel: 2), disparities)]);
ITransformer model = ml.Transforms
    .DescaMatches("Pair", "A", "B", DescaOptions.Compact, new MatchSearchOptions { SearchRadius = 40 }, truthColumnName: "Truth")
    .Append(Classifiers.Trees(ml, Classifiers.Measures))
    .Fit(training);

// The saved model holds the whole way from two images to scored matches.
string output = Directory.CreateDirectory("out").FullName, modelPath = Path.Combine(output, "patch-classifier.zip");
ml.Model.Save(model, training.Schema, modelPath);
ITransformer loaded = ml.Model.Load(modelPath, out _);
Console.WriteLine($"Trained on a stereo pair; saved and loaded {modelPath}");

// Match two MRI contrasts, which the model has never seen, and fit a transform to the rows that it keeps.
GrayImage t1 = Read("brain-t1.png"), turned = Read("brain-pd-rotated.png");
PointMatch[] kept = KeptMatches(t1, turned);
Homography rough = Fit(kept);

// The descriptor does not turn with the image, so a second round, with most of the turn undone, is more exact.
Homography transform = Fit(KeptMatches(t1, rough.Warp(turned, t1.Width, t1.Height))) * rough;
double degrees = double.RadiansToDegrees(Math.Atan2(transform.M12 - transform.M21, transform.M11 + transform.M22));
Console.WriteLine($"They give a turn of {degrees:F1}°, where the truth is 10°.");

string picturePath = Path.Combine(output, "patch-classifier.png");
Picture.SideBySide(
    Picture.OfMatches(t1, turned, kept.Where((_, index) => index % 8 == 0)),
    Picture.Checkerboard(t1, transform.Warp(turned, t1.Width, t1.Height))).Save(picturePath);
Console.WriteLine($"Picture: {picturePath}");
return 0;

PointMatch[] KeptMatches(GrayImage a, GrayImage b)
{
    IDataView scored = loaded.Transform(ml.Data.LoadFromEnumerable([new ImagePair(a, b)]));
    Candidate[] candidates = [.. ml.Data.CreateEnumerable<Candidate>(scored, reuseRowObject: false)];
    PointMatch[] matches = [.. candidates.Where(row => row.PredictedLabel).Select(row => row.ToMatch())];
    Console.WriteLine($"Of {candidates.Length} candidates between two MRI contrasts, it keeps {matches.Length}.");
    return matches;
}

static Homography Fit(PointMatch[] matches) =>
    Homography.Fit(matches, AlignmentModel.Affine) ?? throw new InvalidOperationException("The matches agree on no transform.");

static string PathOf(string file) => Path.Combine(AppContext.BaseDirectory, "images", file);

static GrayImage Read(string file, int? channel = null) =>
    ImageFile.ReadGray(PathOf(file), new ImageReadOptions { Channel = channel });
