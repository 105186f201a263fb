using System.Drawing;
using System.Text.RegularExpressions;
using Desca;

namespace PointPairs;

/// <summary>Draws matches, each with one negative 4 to 16 px away, from pairs of images whose geometry is known.</summary>
public static partial class Examples
{
    /// <summary>Two MRI contrasts of a brain, and the red of a left view against the blue of a right view.</summary>
    public static Example[] FromSampleImages(string folder, int matchesPerCase)
    {
        GrayImage t1 = Read(folder, "brain-t1.png"), shifted = Read(folder, "brain-pd-shifted.png");
        var size = new Size(t1.Width, t1.Height);

        // The margin keeps the draw on the head, away from the black around it.
        IReadOnlyList<TrainingPair> brain = TrainingPairs.FromHomography(
            Homography.Translation(13, 17), size, size, Options(matchesPerCase) with { Margin = 45 });
        IReadOnlyList<TrainingPair> motorcycle = TrainingPairs.FromDisparity(
            ResultFile.ReadDisparity(Path.Combine(folder, "motorcycle-disparity.pfm")), Options(matchesPerCase));
        return
        [
            .. Halves("brain", t1, shifted, brain),
            .. Halves("motorcycle", Read(folder, "motorcycle-left.png", 0), Read(folder, "motorcycle-right.png", 2), motorcycle),
        ];
    }

    /// <summary>From folders named GROUP-NAME that hold left.png, right.png and truth.pfm.</summary>
    public static Example[] FromStereoCases(string folder, int matchesPerCase) =>
        FromCases(folder, "left.png", "right.png", path =>
            TrainingPairs.FromDisparity(ResultFile.ReadDisparity(Path.Combine(path, "truth.pfm")), Options(matchesPerCase)));

    /// <summary>From folders named GROUP-NAME that hold a.png, b.png and truth.flo.</summary>
    public static Example[] FromFlowCases(string folder, int matchesPerCase) =>
        FromCases(folder, "a.png", "b.png", path =>
            TrainingPairs.FromFlow(ResultFile.ReadFlow(Path.Combine(path, "truth.flo")), Options(matchesPerCase)));

    private static Example[] FromCases(string folder, string a, string b, Func<string, IReadOnlyList<TrainingPair>> draw) =>
    [
        .. Directory.GetDirectories(folder).Order(StringComparer.Ordinal).SelectMany(path =>
            Of(SceneName().Match(Path.GetFileName(path)).Value, Read(path, a), Read(path, b), draw(path))),
    ];

    /// <summary>The first word after the group, so that lighting-ArtL and spectral-Art count as one scene.</summary>
    [GeneratedRegex("(?<=-)[A-Z]*[a-z]*")]
    private static partial Regex SceneName();

    private static TrainingPairOptions Options(int matches) => new() { CandidateCount = matches, Margin = Example.PatchRadius };

    private static GrayImage Read(string folder, string file, int? channel = null) =>
        ImageFile.ReadGray(Path.Combine(folder, file), new ImageReadOptions { Channel = channel });

    /// <summary>
    /// With only two pairs to learn from, the top and the bottom of each count as scenes, with a gap between them.
    /// </summary>
    private static IEnumerable<Example> Halves(string name, GrayImage a, GrayImage b, IReadOnlyList<TrainingPair> pairs) =>
    [
        .. Of($"{name} top", a, b, pairs.Where(pair => pair.A.Y < a.Height / 2 - 24)),
        .. Of($"{name} bottom", a, b, pairs.Where(pair => pair.A.Y > a.Height / 2 + 24)),
    ];

    private static IEnumerable<Example> Of(string scene, GrayImage a, GrayImage b, IEnumerable<TrainingPair> pairs) =>
        pairs.Select(pair => new Example(scene, a, pair.A.X, pair.A.Y, b, pair.B.X, pair.B.Y, pair.IsMatch));
}
