using System.Numerics;

namespace Desca.Tests;

public sealed class MatchingTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    /// <summary>
    /// Writes a.png, and b.png in which the same scene lies 4 px further left, in 16 bits and with its contrast reversed.
    /// </summary>
    public MatchingTests()
    {
        Func<double, double, float> scene = TestImages.Scene(3);
        ImageFile.Write(A, RasterImage.FromGray(TestImages.From(110, 90, (x, y) => scene(x, y)), SampleType.UInt8));
        ImageFile.Write(
            B, RasterImage.FromGray(TestImages.From(110, 90, (x, y) => 0.5f - scene(x + 4, y) / 100), SampleType.UInt16));
    }

    private string A => _folder["a.png"];

    private string B => _folder["b.png"];

    [Theory]
    [InlineData("sgm")]
    [InlineData("wta")]
    [InlineData("graph-cut")]
    public void StereoWritesDisparitiesAndPictures(string optimizer)
    {
        ToolRun.Of(
            "stereo", A, B, "-o", _folder["d.pfm"], "--max-disparity", "9", "--optimizer", optimizer, "--keep-holes",
            "--picture", _folder["d.png"], "--confidence", _folder["c.tif"], "--cost-profile", _folder["p.png"]).AssertDone();

        DisparityMap disparity = ResultFile.ReadDisparity(_folder["d.pfm"]);
        Assert.Equal(4, disparity[50, 40], tolerance: 0.2);
        Assert.Equal(float.PositiveInfinity, disparity[0, 40]);
        Assert.InRange(ImageFile.ReadGray(_folder["c.tif"])[50, 40], 0.5, 1);
        Assert.Equal("110×90 8-bit RGB", ImageFile.Read(_folder["d.png"]).ToString());
        Assert.Equal("110×80 8-bit RGB", ImageFile.Read(_folder["p.png"]).ToString());
    }

    [Theory]
    [InlineData("patch-match")]
    [InlineData("sift-flow")]
    [InlineData("wta")]
    public void FlowWritesVectorsAndTheWarpedImage(string optimizer)
    {
        ToolRun.Of(
            "flow", A, B, "-o", _folder["f.flo"], "--optimizer", optimizer, "--max-displacement", "8",
            "--picture", _folder["f.png"], "--warped", _folder["w.png"]).AssertDone();

        Assert.InRange(Vector2.Distance(ResultFile.ReadFlow(_folder["f.flo"])[50, 40], new(-4, 0)), 0, 0.2);
        Assert.Equal(ImageFile.ReadGray(B)[46, 40], ImageFile.ReadGray(_folder["w.png"])[50, 40], tolerance: 3e-4);

        // Motion to the left is cyan.
        RasterImage wheel = ImageFile.Read(_folder["f.png"]);
        Assert.Equal([0, 1, 1], Enumerable.Range(0, 3).Select(channel => Math.Round(wheel.GetChannel(channel)[50, 40])));
    }

    [Theory]
    [InlineData("translation")]
    [InlineData("affine")]
    [InlineData("homography")]
    [InlineData("flow")]
    public void AlignKeepsTheDepthAndWritesTheMatrixFromMovingToFixed(string model)
    {
        ToolRun run = ToolRun.Of(
            "align", A, B, "-o", _folder["w.tif"], "--model", model, "--transform", _folder["t.json"],
            "--checkerboard", _folder["c.png"], "--matches", _folder["m.png"]).AssertDone();

        Assert.Matches(@"inliers: +\d+ of \d+\s+residual: 0\.\d\d px", run.Output);
        Assert.InRange(Vector2.Distance(ResultFile.ReadHomography(_folder["t.json"]).Apply(new(50, 40)), new(54, 40)), 0, 0.2);
        Assert.Equal("110×90 16-bit grey", ImageFile.Read(_folder["w.tif"]).ToString());
        Assert.Equal(ImageFile.ReadGray(B)[46, 40], ImageFile.ReadGray(_folder["w.tif"])[50, 40], tolerance: 3e-4);
        Assert.Equal((110, 228), (ImageFile.Read(_folder["c.png"]).Width, ImageFile.Read(_folder["m.png"]).Width));
    }

    [Fact]
    public void UnrelatedImagesExitWithOneAndWriteNothing()
    {
        ToolRun.Of("align", A, Repository.SampleImage("brain-t1.png"), "-o", _folder["w.png"], "--transform", _folder["t.json"])
            .AssertRefused(1, "No alignment was found");

        Assert.Equal(["a.png", "b.png"], _folder.Files);
    }

    [Theory]
    [InlineData(2, "--max-disparity", "stereo", "-o", "d.pfm")]
    [InlineData(2, "must end in .pfm", "stereo", "-o", "d.png", "--max-disparity", "9")]
    [InlineData(2, "less than the height", "stereo", "-o", "d.pfm", "--max-disparity", "9", "--row", "90")]
    [InlineData(2, "would overwrite the input", "flow", "-o", "f.flo", "--picture", "a.png")]
    [InlineData(2, "from 1 to 1024", "flow", "-o", "f.flo", "--max-displacement", "2000")]
    [InlineData(1, "f.gif", "flow", "-o", "f.flo", "--picture", "f.gif")]
    [InlineData(2, "--flow needs --model flow", "align", "-o", "w.png", "--flow", "f.flo")]
    [InlineData(1, "16-bit", "align", "-o", "w.jpg")]
    public void MistakesAreRefusedBeforeAnythingIsWritten(int exitCode, string cause, string command, params string[] options)
    {
        ToolRun.Of([command, A, B, .. options.Select(option => option.Contains('.') ? _folder[option] : option)])
            .AssertRefused(exitCode, cause);

        Assert.Equal(["a.png", "b.png"], _folder.Files);
    }

    public void Dispose() => _folder.Dispose();
}
