using System.Numerics;

namespace Desca.Tests;

public class OrientationFieldTests
{
    private const double Tolerance = 1e-4;

    private static readonly Job OneThread = new(1);
    private static readonly OrientationScale Scale = new(PreBlur: 1.2, Window: 0.8);

    [Theory]
    [InlineData(45, 31, 0, 0.7, 4, 5)]
    [InlineData(45, 31, 1.2, 0.8, 2, 0)]
    [InlineData(1, 1, 1.2, 0.8, 1, 1)]
    [InlineData(2, 9, 0.5, 0, 0, 2)]
    [InlineData(70, 1, 0, 1.5, 3, 1)]
    public void EveryVectorWidthMatchesTheReference(
        int width, int height, double preBlur, double window, double floor, double mean)
    {
        GrayImage image = TestImages.Textured(width, height);
        var scale = new OrientationScale(preBlur, window, floor, FloorShare: 0.3, mean);
        var reference = new ReferenceOrientation(image, scale);

        for (int lanes = 4; lanes <= SimdMath.BestLanes; lanes *= 2)
        {
            AssertField((x, y) => reference.At((x, y)), OrientationField.Of(image, scale, OneThread, lanes));
        }
    }

    [Fact]
    public void AQuarterTurnNegatesTheFieldAndMirroringConjugatesIt()
    {
        GrayImage image = TestImages.Textured(40, 30);
        OrientationField field = FieldOf(image);

        AssertField((x, y) => -At(field, y, 29 - x), FieldOf(TestImages.From(30, 40, (x, y) => image[y, 29 - x])));
        AssertField(
            (x, y) => Complex.Conjugate(At(field, 39 - x, y)), FieldOf(TestImages.From(40, 30, (x, y) => image[39 - x, y])));
    }

    [Fact]
    public void TheAngleIsTwiceTheDirectionOfTheGradient()
    {
        GrayImage ramp = TestImages.From(40, 40, (x, y) => x * MathF.Cos(0.4f) + y * MathF.Sin(0.4f));

        OrientationField field = OrientationField.Of(ramp, Scale with { MeanSigma = 0 }, OneThread);

        Assert.Equal(0.8, At(field, 20, 20).Phase, Tolerance);
    }

    [Fact]
    public void GainOffsetAndReversedContrastChangeNothing()
    {
        GrayImage counts = TestImages.Textured(40, 30).Map(f => MathF.Round(200 * f));
        OrientationField field = FieldOf(counts);

        AssertField((x, y) => At(field, x, y), FieldOf(counts.Map(f => 60000 - 3 * f)));
    }

    [Fact]
    public void BlocksAndThreadsLeaveNoSeams()
    {
        var random = new Random(1);
        GrayImage image = TestImages.From(600, 300, (_, _) => random.NextSingle());
        OrientationField whole = OrientationField.Of(image, Scale, new Job(2));
        OrientationField part = FieldOf(TestImages.From(100, 100, (x, y) => image[250 + x, 100 + y]));

        int margin = Scale.Margin;
        for (int y = margin; y < 100 - margin; y++)
        {
            for (int x = margin; x < 100 - margin; x++)
            {
                Assert.Equal(At(part, x, y), At(whole, 250 + x, 100 + y));
            }
        }
    }

    [Theory]
    [InlineData(0.3f)]
    [InlineData(float.NaN)]
    [InlineData(float.MinValue)]
    public void AFlatImageGivesZeros(float value) => AssertField((_, _) => 0, FieldOf(TestImages.From(19, 11, (_, _) => value)));

    private static OrientationField FieldOf(GrayImage image) => OrientationField.Of(image, Scale, OneThread);

    private static Complex At(OrientationField field, int x, int y) =>
        new(field.Real[y * field.Width + x], field.Imaginary[y * field.Width + x]);

    private static void AssertField(Func<int, int, Complex> expected, OrientationField actual)
    {
        for (int y = 0; y < actual.Height; y++)
        {
            for (int x = 0; x < actual.Width; x++)
            {
                Assert.InRange(Complex.Abs(expected(x, y) - At(actual, x, y)), 0, Tolerance);
            }
        }
    }
}
