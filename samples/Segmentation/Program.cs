// Learns three tissue classes on a T1 brain scan, and labels a proton-density scan of the same slice, which it has never seen.
using Desca;
using Segmentation;

string folder = Path.Combine(AppContext.BaseDirectory, "images");
GrayImage t1 = ImageFile.ReadGray(Path.Combine(folder, "brain-t1.png"));
GrayImage protonDensity = ImageFile.ReadGray(Path.Combine(folder, "brain-pd.png"));

// On T1, brightness alone tells the tissues apart, which gives us a mask to learn from. On proton density it does not.
GrayImage mask = Tissues.MaskByBrightness(t1);
var classifier = new PixelClassifier(t1, mask, trainingStride: 2);

int[] truth = Tissues.ClassesOf(mask);
int[] byBrightness = Tissues.ClassesOf(Tissues.MaskByBrightness(protonDensity));
int[] byDescriptor = classifier.Label(protonDensity);
Console.WriteLine("Pixels of the head that get their T1 class on the proton-density scan:");
Console.WriteLine($"  by brightness  {Tissues.Agreement(truth, byBrightness):P0}");
Console.WriteLine($"  by descriptor  {Tissues.Agreement(truth, byDescriptor):P0}");

string picture = Path.Combine(Directory.CreateDirectory("out").FullName, "segmentation.png");
Picture.SideBySide(
    Picture.Of(t1),
    Picture.OfLabels(t1, truth),
    Picture.Of(protonDensity),
    Picture.OfLabels(protonDensity, [.. byDescriptor.Select((label, i) => truth[i] < 0 ? -1 : label)])).Save(picture);
Console.WriteLine($"Picture (T1, its mask, proton density, its predicted labels): {picture}");
