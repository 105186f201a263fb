// Finds a turned and enlarged window of a proton-density MRI scan in the T1 scan, whose contrast is largely the opposite.
using System.Numerics;
using Desca;

GrayImage scan = Read("brain-t1.png"), window = Read("brain-pd-window.png");
AlignmentReport report = new ImageAligner { Model = AlignmentModel.Similarity }.Attempt(scan, window);
if (report.Result is not { } found)
{
    Console.Error.WriteLine(report.Reason);
    return 1;
}

Homography h = found.Transform;
Vector2 centre = h.Apply(new Vector2(window.Width - 1, window.Height - 1) / 2);
Console.WriteLine(
    $"The window lies at ({centre.X:F0}, {centre.Y:F0}), turned by {double.RadiansToDegrees(Math.Atan2(h.M21, h.M11)):F0}° "
    + $"and enlarged {1 / double.Hypot(h.M11, h.M21):F1} times.");
Console.WriteLine($"The score is {found.Score:F0}. Unrelated images reach about 3.");

// The warped window is NaN where it does not reach, and there the scan shows through.
float[] pasted =
    [.. found.Warp(window).Pixels.ToArray().Zip(scan.Pixels.ToArray(), (over, under) => float.IsNaN(over) ? under : over)];
string path = Path.Combine(Directory.CreateDirectory("out").FullName, "window.png");
Picture.SideBySide(Picture.Of(window), Picture.Of(scan), Picture.Of(new GrayImage(scan.Width, scan.Height, pasted))).Save(path);
Console.WriteLine($"Picture: {path}");
return 0;

static GrayImage Read(string file) => ImageFile.ReadGray(Path.Combine(AppContext.BaseDirectory, "images", file));
