using System.Numerics;

namespace Desca.Tests;

/// <summary>Guards the figures that the docs give for alignment, on the evaluation data.</summary>
public class AlignmentScoreTests
{
    [SharedDataFact]
    public void AllTidyPairsAreSolvedAndTheirCornersKeepTheirPrecision()
    {
        (Scores tidy, Scores corners) = (Score("registration"), Score("alignment/corners"));

        Assert.Equal((28, 28), (tidy.Cases.Length, tidy.Solved));
        Assert.InRange(corners.Cases.Count(c => c.Group.StartsWith("medical", StringComparison.Ordinal) && c.Error <= 10), 3, 4);
        Assert.InRange((tidy with { Cases = [.. tidy.Cases, .. corners.Cases] }).CornerAuc(5), 43.2, 100);
    }

    [SharedDataFact]
    public void TurnedPairsAndWindowsKeepTheirScores()
    {
        (Scores turned, Scores windows) = (Score("alignment/turned"), Score("alignment/windows"));

        Assert.InRange(turned.Solved, 111, 120);
        Assert.InRange(turned.Wrong, 0, 2);
        Assert.InRange(windows.Solved, 27, 28);
        Assert.Equal(0, windows.Wrong);
    }

    [SharedDataFact]
    public void TheReportedPairsAlign() => Assert.All(
        new (string Case, string Fixed, string Moving, double Tolerance)[]
        {
            ("flir-tower", "visible.jpg", "thermal.png", 4),
            ("flir-80x60", "visible.jpg", "thermal.png", 20),
            ("thermal-160x120", "visible.jpg", "thermal.png", 5),
            ("stars", "fixed.png", "moving.png", 0.3),
            ("geotiff-in-degrees", "ref.tif", "target-wgs84.tif", 1),
        },
        pair =>
        {
            GrayImage moving = Reported(pair.Case, pair.Moving);
            AlignmentTests.AssertCorners(
                ResultFile.ReadHomography(ReportedPath(pair.Case, "truth.json")),
                new ImageAligner().Align(Reported(pair.Case, pair.Fixed), moving),
                moving,
                pair.Tolerance);
        });

    [SharedDataFact]
    public void TheReportedMirrorsAndHalfTurnsAreTold()
    {
        AlignmentReport Attempt(string name, string fixedImage, string moving) =>
            new ImageAligner().Attempt(Reported(name, fixedImage), Reported(name, moving));

        Assert.Equal(AlignmentRefusal.Mirrored, Attempt("mirrored-plate", "green.png", "red-mirrored.png").Refusal);
        Assert.Equal(AlignmentRefusal.Mirrored, Attempt("mirrored-slide", "he.jpg", "ihc.jpg").Refusal);
        Assert.All(
            new[]
            {
                Attempt("slide-upside-down", "fixed.png", "moving.png"),
                Attempt("stars", "fixed.png", "moving-flipped.png"),
            },
            report => Assert.InRange(Math.Abs(report.Result!.Transform.At(new(220, 220)).Degrees), 170, 180));
    }

    [SharedDataFact]
    public void ALoopOfRealBandsReturnsToItsStart()
    {
        const int Green = 2, Red = 3, NearInfrared = 4;
        static GrayImage Band(int number) =>
            ImageFile.ReadGray(Path.Combine(Repository.SharedData, "multispectral", $"IMG_0001_{number}.tif"));
        static Homography Step(int from, int to) => new ImageAligner().Align(Band(to), Band(from))!.Transform;

        Homography loop = Step(Green, Red) * Step(NearInfrared, Green) * Step(Red, NearInfrared);

        Assert.All(
            new Vector2[] { new(0, 0), new(1279, 0), new(0, 959), new(1279, 959) },
            p => Assert.InRange(Vector2.Distance(loop.Apply(p), p), 0, 1));
    }

    private static Scores Score(string set) =>
        Contender.Of("", new ImageAligner()).Score(EvaluationCase.FindAll(Path.Join(Repository.SharedData, set)));

    private static string ReportedPath(string name, string file) =>
        Path.Join(Repository.SharedData, "reports", "alignment", name, file);

    private static GrayImage Reported(string name, string file) => ImageFile.ReadGray(ReportedPath(name, file));
}
