using BenchmarkDotNet.Attributes;
using Desca.Tests;
using OpenCvSharp;
using OpenCvSharp.Features2D;

namespace Desca.Benchmarks;

/// <summary>Every pixel of a 463×370 image, into a reused buffer, on all cores unless the name says otherwise.</summary>
[MemoryDiagnoser]
public class DenseBenchmarks
{
    private const int Pixels = Workload.Width * Workload.Height;

    private readonly GrayImage _image = Workload.Image();
    private readonly float[] _buffer = new float[Pixels * new DescaExtractor(DescaOptions.Extended).Length];
    private readonly KeyPoint[] _everyPixel = OpenCvDescriptors.KeyPoints(new(0, 0, Workload.Width, Workload.Height), 1);

    [Benchmark]
    public void OpenCvSift()
    {
        using var sift = SIFT.Create();
        using Mat gray = OpenCvDescriptors.ToMat(_image), descriptors = new();
        KeyPoint[] points = _everyPixel;
        sift.Compute(gray, ref points, descriptors);
    }

    [Benchmark]
    public void FillOnOneThread() => _buffer.AsSpan(0, Pixels * 585).Fill(1);

    [Benchmark]
    public void Fill() => FillRows(585);

    [Benchmark]
    public void FillAsLongAsCompact() => FillRows(442);

    [Benchmark]
    public void Compact() => Describe(new(DescaOptions.Compact));

    [Benchmark]
    public void CompactOnOneThread() => Describe(new(DescaOptions.Compact) { MaxThreads = 1 });

    [Benchmark]
    public void CompactIn128Bits() => Describe(new(DescaOptions.Compact) { Lanes = 4 });

    [Benchmark]
    public void CompactAtStride4() => Describe(new(DescaOptions.Compact), stride: 4);

    [Benchmark(Baseline = true)]
    public void Default() => Describe(new(DescaOptions.Default));

    [Benchmark]
    public void DefaultOnOneThread() => Describe(new(DescaOptions.Default) { MaxThreads = 1 });

    [Benchmark]
    public void DefaultIn256Bits() => Describe(new(DescaOptions.Default) { Lanes = Math.Min(8, SimdMath.BestLanes) });

    [Benchmark]
    public void DefaultIn128Bits() => Describe(new(DescaOptions.Default) { Lanes = 4 });

    [Benchmark]
    public void DefaultAtStride4() => Describe(new(DescaOptions.Default), stride: 4);

    [Benchmark]
    public void Extended() => Describe(new(DescaOptions.Extended));

    [Benchmark]
    public void Paper() => Describe(new(DescaOptions.Paper));

    [Benchmark]
    public void PaperOnOneThread() => Describe(new(DescaOptions.Paper) { MaxThreads = 1 });

    [Benchmark]
    public void PaperIn256Bits() => Describe(new(DescaOptions.Paper) { Lanes = Math.Min(8, SimdMath.BestLanes) });

    [Benchmark]
    public void PaperIn128Bits() => Describe(new(DescaOptions.Paper) { Lanes = 4 });

    [Benchmark]
    public void PaperAtStride4() => Describe(new(DescaOptions.Paper), stride: 4);

    [Benchmark]
    public void Dasc() => Describe(new(DascOptions.Default));

    [Benchmark]
    public void Lss() => Describe(new(LssOptions.Default));

    /// <summary>The whole image would take too long.</summary>
    [Benchmark]
    public double[] PaperByBruteForceForOnePixel() => new ReferenceDescriptor(_image, DescaOptions.Paper).At(200, 150);

    private void FillRows(int length) =>
        Parallel.For(0, Workload.Height, y => _buffer.AsSpan(y * Workload.Width * length, Workload.Width * length).Fill(1));

    private void Describe(DescaExtractor extractor, int stride = 1) => extractor.Compute(_image, _buffer, stride);
}
