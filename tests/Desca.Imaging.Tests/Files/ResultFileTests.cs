using System.Globalization;
using System.Numerics;
using System.Text;
using static Desca.Tests.TestFiles;

namespace Desca.Tests;

public sealed class ResultFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void DisparitiesRunFromTheBottomWithInfinityForUnknown()
    {
        ResultFile.Write(_folder["d.pfm"], new DisparityMap(1, 2, [float.NaN, 1]));
        Assert.Equal(Bytes("Pf\n1 2\n-1.0\n\0\0\u0080?\0\0\u0080\u007f"), File.ReadAllBytes(_folder["d.pfm"]));
        Assert.Equal([float.PositiveInfinity, 1], ResultFile.ReadDisparity(_folder["d.pfm"]).Values.ToArray());
    }

    [Fact]
    public void APictureIsNotADisparityMap() => Assert.Contains(
        "one channel of floats",
        Assert.Throws<ImageFileException>(() => ResultFile.ReadDisparity(_folder.Write("d.pfm", Bytes("P2 1 1 9 1")))).Message);

    [Fact]
    public void UnknownFlowIsHugeInTheFileAndNaNInMemory()
    {
        ResultFile.Write(_folder["f.flo"], new FlowField(2, 1, [new(1.5f, -2), new(3, float.NaN)]));
        using (var reader = new BinaryReader(File.OpenRead(_folder["f.flo"])))
        {
            Assert.Equal((202021.25f, 2, 1), (reader.ReadSingle(), reader.ReadInt32(), reader.ReadInt32()));
            Assert.Equal([1.5f, -2, 1e10f, 1e10f], Enumerable.Range(0, 4).Select(_ => reader.ReadSingle()).ToArray());
        }

        Assert.Equal([new(1.5f, -2), new(float.NaN)], ResultFile.ReadFlow(_folder["f.flo"]).Vectors.ToArray());
    }

    [Fact]
    public void AHomographyIsExactInADecimalCommaLocale()
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NegativeSign) = (",", "−");
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = commas;
        try
        {
            var homography = new Homography(1.5, 0, -2, 0, 1 / 3.0, 0, 1e-7, 0, 1);
            ResultFile.Write(_folder["h.json"], homography);
            Assert.Equal(
                "{\"matrix\": [[1.5, 0, -2], [0, 0.3333333333333333, 0], [1E-07, 0, 1]]}\n", File.ReadAllText(_folder["h.json"]));
            Assert.Equal(homography, ResultFile.ReadHomography(_folder["h.json"]));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void TruthMayHaveAByteOrderMarkAndPoints(string encoding)
    {
        const string Json = """{"points": [[1.5, 2]], "matrix": [[1, 0, 3], [0, 1, 4], [0, 0, 1]],} // by hand""";
        File.WriteAllText(_folder["truth.json"], Json, Encoding.GetEncoding(encoding));
        (Homography matrix, Vector2[] points) = ResultFile.ReadRegistrationTruth(_folder["truth.json"]);
        Assert.Equal(Homography.Translation(3, 4), matrix);
        Assert.Equal([new(1.5f, 2)], points);
    }

    [Theory]
    [InlineData("{\n\"matrix\": [", "not valid JSON at line 2")]
    [InlineData("[]", "3 rows of 3 numbers")]
    [InlineData("""{"matrix": [[1, 0, 0], [0, 1, 0]]}""", "3 rows of 3 numbers")]
    [InlineData("""{"matrix": [[1, 0, 0,5], [0, 1, 0], [0, 0, 1]]}""", "3 rows of 3 numbers")]
    [InlineData("""{"matrix": [[1, 0, 1e999], [0, 1, "0"], [0, 0, 1]]}""", "3 rows of 3 numbers")]
    public void BadJsonIsExplained(string json, string cause) => Assert.Contains(
        cause, Assert.Throws<ImageFileException>(() => ResultFile.ReadHomography(_folder.Write("h.json", Bytes(json)))).Message);
}
