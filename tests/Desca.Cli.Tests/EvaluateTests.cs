using System.Numerics;
using System.Text.Json.Nodes;

namespace Desca.Tests;

public sealed class EvaluateTests : IDisposable
{
    private const int Side = 80;

    private readonly ScratchFolder _folder = new();

    [Fact]
    public void EveryTaskIsScoredByGroups()
    {
        WriteCase("patches/easy-1", "a", "b", shift: 0);
        WriteCase("patches/easy-2", "a", "b", shift: 0);
        WriteCase("patches/not-aligned-1", "a", "b", shift: 6);
        WriteCase("stereo/s-1", "left", "right", shift: 3);
        float[] quarterWrong = [.. Enumerable.Range(0, Side * Side).Select(i => i < Side * Side / 4 ? 9f : 3)];
        ResultFile.Write(_folder["stereo/s-1/truth.pfm"], new DisparityMap(Side, Side, quarterWrong));
        WriteCase("flow/f-1", "a", "b", shift: 3);
        ResultFile.Write(
            _folder["flow/f-1/truth.flo"], new FlowField(Side, Side, [.. Enumerable.Repeat(new Vector2(-3, 0), Side * Side)]));
        WriteCase("registration/r-1", "fixed", "moving", shift: 3);
        File.WriteAllText(
            _folder["registration/r-1/truth.json"], """{"matrix": [[1,0,3],[0,1,4],[0,0,1]], "points": [[40,40]]}""");

        ToolRun run = ToolRun.Of("evaluate", _folder.Path, "-o", _folder["scores.json"]).AssertDone();

        JsonArray results = JsonNode.Parse(File.ReadAllText(_folder["scores.json"]))!["results"]!.AsArray();
        Assert.Equal(
            [
                "desca default", "desca paper", "desca extended", "desca compact", "sgm", "patch-match", "homography",
                "patch-match", "patch-match",
            ],
            results.Select(r => (string)r!["method"]!));
        Assert.Matches(@"\| desca default +\| 50\.0 \| +0\.0 \| +100\.0 \|", run.Output);
        Assert.Equal(100, (double)results[0]!["groups"]!["not-aligned"]!);
        Assert.Equal(25, (double)results[4]!["mean"]!, tolerance: 1);
        Assert.InRange((double)results[5]!["mean"]!, 0, 1);
        Assert.Equal(1, (int)results[6]!["solved"]!);
        Assert.Equal(4, (double)results[6]!["cases"]![0]!["error"]!, tolerance: 0.2);
        Assert.Equal(0, (int)results[6]!["wrong"]!);
        Assert.Equal([0, 20, 60], results[6]!["auc"]!.AsObject().Select(auc => Math.Round((double)auc.Value! / 10) * 10));
        Assert.Equal(["parallax", "turned-parallax"], results.Skip(7).Select(r => (string)r!["task"]!));
        Assert.All(results.Skip(7), r => Assert.Equal(25, (double)r!["mean"]!, tolerance: 3));
    }

    [Fact]
    public void OneCaseAndOneDescriptorCanBeChosen()
    {
        WriteCase("mine", "a", "b", shift: 0);
        _folder.Write("mine/a.npy", [1, 2, 3]);

        ToolRun run = ToolRun.Of("evaluate", _folder["mine"], "-o", _folder["scores.json"], "--descriptor", "dasc").AssertDone();

        Assert.Matches(@"\| dasc +\| +0\.0 \|", run.Output);
        Assert.DoesNotContain("desca", run.Output);
    }

    [Fact]
    public void FoldersWithoutWholeCasesAreExplained()
    {
        ToolRun.Of("evaluate", _folder["absent"], "-o", _folder["scores.json"]).AssertRefused(1, "There is no folder");
        ToolRun.Of("evaluate", _folder.Path, "-o", _folder["scores.json"])
            .AssertRefused(1, "A case is a folder with a.png and b.png");
        WriteCase("flow/f-1", "a", "b", shift: 3);
        ToolRun.Of("evaluate", _folder.Path, "-o", _folder["scores.json"]).AssertRefused(1, "truth.flo' is missing");
    }

    public void Dispose() => _folder.Dispose();

    private void WriteCase(string name, string first, string second, int shift)
    {
        Func<double, double, float> scene = TestImages.Scene(0);
        Directory.CreateDirectory(_folder[name]);
        GrayImage a = TestImages.From(Side, Side, (x, y) => scene(x, y));
        GrayImage b = TestImages.From(Side, Side, (x, y) => 1 - scene(x + shift, y));
        ImageFile.Write(_folder[$"{name}/{first}.png"], RasterImage.FromGray(a, SampleType.UInt8));
        ImageFile.Write(_folder[$"{name}/{second}.tif"], RasterImage.FromGray(b));
    }
}
