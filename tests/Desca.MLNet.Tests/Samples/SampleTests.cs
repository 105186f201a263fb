using System.Globalization;
using System.Text.RegularExpressions;
using PointPairs;

namespace Desca.Tests;

public sealed class SampleTests : IDisposable
{
    private readonly Workspace _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void FindWindowRecoversHowTheWindowWasCut() =>
        Assert.Equal("The window lies at (120, 105), turned by 125° and enlarged 2.0 times.", _files.Run("FindWindow")[0]);

    [Fact]
    public void FindShiftRecoversTheTrueShift()
    {
        Assert.Equal("Recovered shift: (13, 17)", _files.Run("FindShift")[0]);
        Assert.InRange(ImageFile.Read(_files["out/find-shift.png"]).Width, 2 * 221, 3 * 221);
    }

    [Fact]
    public void FindPartnersFindsThoseOfTheSampleImages() =>
        Assert.Equal("Right after alignment: 7 of 7", _files.Run("FindPartners")[^1]);

    [Fact]
    public void ClustersOfDescriptorsCarryOverToAnotherModalityAndThoseOfBrightnessDoNot()
    {
        string printed = string.Join('\n', _files.Run("Segmentation"));
        int Agreement(string column) =>
            int.Parse(Regex.Match(printed, $"{column}: ([0-9]+) %").Groups[1].Value, CultureInfo.InvariantCulture);

        Assert.InRange(Agreement("Descriptor"), 89, 100);
        Assert.InRange(Agreement("Brightness"), 0, 8);
        Assert.Equal(257, ImageFile.Read(_files["out/segmentation.png"]).Height);
    }

    [Fact]
    public void APairClassifierLearnsFromDescriptorsWhatItCannotFromPixels()
    {
        Example[] examples = Examples.FromSampleImages(Repository.SampleImage(""), matchesPerCase: 150);

        // The results come lazily, and the rest are further baselines.
        var auc =
            Comparison.Run(new MLContext(seed: 0), examples).Take(4).ToDictionary(result => result.Method, result => result.Auc);

        Assert.All(
            ["descriptor distance alone", "descriptor, linear", "descriptor, FastTree"],
            method => Assert.InRange(auc[method], 0.85, 1));
        Assert.InRange(auc["raw pixels, linear"], 0, 0.7);
    }

    [Fact]
    public void ThePatchClassifierAlignsAPairThatItHasNotSeen()
    {
        string printed = string.Join('\n', _files.Run("PatchClassifier"));

        Assert.Equal(10, double.Parse(Regex.Match(printed, "turn of (.*?)°").Groups[1].Value, CultureInfo.CurrentCulture), 0.5);
        Assert.Equal(257, ImageFile.Read(_files["out/patch-classifier.png"]).Height);
    }

    [Fact]
    public void TheComparisonsAucCountsATieAsHalf() => Assert.Equal(
        (1 + 1.5 + 2) / 6,
        PatchClassifier.Comparison.Auc([new(1, 1, false), new(2, 1, true), new(3, 1, true), new(3, 1, false), new(4, 1, true)]));

    [Fact]
    public void TheReportsMeasuresAreTheUsualOnes()
    {
        // Matches score 1 to 20, so 95 % reach 2. The negatives beat 0, 1.5 and 10 of them.
        Result result = Result.Of(
            "", [.. Enumerable.Range(1, 20).Select(score => ((float)score, true)), (0, false), (2, false), (10.5f, false)]);

        Assert.Equal(1 - 11.5 / 60, result.Auc, 1e-12);
        Assert.Equal(2 / 3.0, result.FalsePositiveRate, 1e-12);
    }

    [SharedDataFact]
    public void CasesOfOneSceneStayTogether() => Assert.Equal(
        ["Aloe", "Art", "Books", "Dolls", "Moebius", "Motorcycle"],
        Examples.FromStereoCases(Path.Combine(Repository.SharedData, "stereo"), 1)
            .Select(example => example.Scene)
            .Distinct()
            .Order());
}
