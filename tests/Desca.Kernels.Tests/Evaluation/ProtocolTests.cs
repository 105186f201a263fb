using System.Numerics;

namespace Desca.Tests;

public class ProtocolTests
{
    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(2, 2, 0)]
    [InlineData(3, 2, 100)]
    public void APatchMatchIsWrongBeyondThreePixels(int shiftX, int shiftY, double error)
    {
        Func<double, double, float> scene = TestImages.Scene(0);
        GrayImage a = TestImages.From(180, 64, (x, y) => scene(x, y));
        GrayImage b = TestImages.From(180, 64, (x, y) => scene(x - shiftX, y - shiftY));

        Assert.Equal(error, PatchProtocol.Error(a, b, PatchProtocol.DescriberOf(new DescaExtractor()), new Job(2)));
    }

    [Fact]
    public void TiesCountAgainstTheDescriptor()
    {
        GrayImage flat = TestImages.From(60, 60, (_, _) => 1);

        Assert.Equal(100, PatchProtocol.Error(flat, flat, PatchProtocol.DescriberOf(new DescaExtractor()), new Job(1)));
    }

    [Fact]
    public void MissingPixelsAreBadAndUnknownOnesDoNotCount()
    {
        const float Unknown = float.PositiveInfinity;

        Assert.Equal(
            50, MatchErrors.BadPixels(new DisparityMap(5, 1, [1, 3, 3.1f, Unknown, 9]), new(5, 1, [1, 2, 2, 2, Unknown])));
        Assert.Equal(50, MatchErrors.BadPixels(
            new FlowField(3, 1, [new(0, 2), new(1.5f, 1.5f), default]), new(3, 1, [default, default, new Vector2(float.NaN)])));
    }

    [SharedDataFact]
    public void ThePresetsKeepTheirScoresOnRealPatches()
    {
        EvaluationCase[] cases = EvaluationCase.FindAll(Path.Combine(Repository.SharedData, "patches"));
        double Mean(DescaOptions options) => Contender.Of("", new DescaExtractor(options)).Score(cases).Mean;

        Assert.Equal(73.6, Mean(DescaOptions.Paper), tolerance: 0.2);
        Assert.Equal(35.1, Mean(DescaOptions.Default), tolerance: 0.2);
        Assert.Equal(23.3, Mean(DescaOptions.Extended), tolerance: 0.2);
    }
}
