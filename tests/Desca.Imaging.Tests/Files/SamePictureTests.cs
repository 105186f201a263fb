using System.Numerics.Tensors;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.Formats.Webp;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing;
using static Desca.Tests.TestFiles;

namespace Desca.Tests;

/// <summary>A picture gives the same descriptor however it was saved.</summary>
public sealed class SamePictureTests
{
    private const int Width = 32, Height = 24;

    private static readonly DescaExtractor Extractor = new();
    private static readonly RasterImage Picture = Textured(SampleType.UInt8, 1, Width, Height);

    [Theory]
    [InlineData(".png", SampleType.UInt16, 1)]
    [InlineData(".png", SampleType.UInt8, 2)]
    [InlineData(".png", SampleType.UInt16, 4)]
    [InlineData(".tif", SampleType.UInt32, 3)]
    [InlineData(".tif", SampleType.Float64, 4)]
    [InlineData(".ppm", SampleType.UInt16, 3)]
    [InlineData(".pfm", SampleType.Float32, 3)]
    [InlineData(".bmp", SampleType.UInt8, 3)]
    [InlineData(".webp", SampleType.UInt8, 4)]
    public void DepthColorAndOpaqueAlphaChangeNoBit(string extension, SampleType type, int channels)
    {
        Plane gray = Picture.Planes[0].ConvertTo(type);
        Plane opaque = Plane.From(TestImages.From(Width, Height, (_, _) => 1), type, type.White());
        Plane[] planes = [.. Enumerable.Range(1, channels).Select(count => count == channels && count % 2 == 0 ? opaque : gray)];
        Assert.Equal(Picture.ToGrayImage().Pixels, Gray(Encode(RasterImage.FromGrayOrRgb(planes), extension)));
    }

    [Theory]
    [InlineData(SampleType.UInt16, 0f, 255 / 65535f)]
    [InlineData(SampleType.Int16, -1000 / 32767f, 255 / 32767f)]
    [InlineData(SampleType.Float32, 290f, 20f)]
    public void TheDefaultPresetIgnoresTheRange(SampleType type, float black, float span)
    {
        byte[] file = Encode(RasterImage.FromGray(Picture.ToGrayImage().Map(value => black + span * value), type), ".tif");
        float[][] expected = Describe(Picture.ToGrayImage()), actual = Describe(Read(file).ToGrayImage());
        Assert.InRange(expected.Zip(actual, (a, b) => TensorPrimitives.Distance(a, b)).Max(), 0, 0.002);
    }

    [Fact]
    public void ExifOrientationIsApplied() => Assert.All(
        (IImageEncoder[])[new PngEncoder(), new JpegEncoder(), new WebpEncoder { FileFormat = WebpFileFormatType.Lossless }],
        encoder =>
    {
        using Image<L8> image = ImageSharpPixels.ToImage<L8>(Picture.Planes);
        image.Metadata.ExifProfile = new();
        for (ushort orientation = 1; orientation <= 8; orientation++)
        {
            image.Metadata.ExifProfile.SetValue(ExifTag.Orientation, orientation);
            var file = new MemoryStream();
            image.Save(file, encoder);
            using var upright = Image.Load<Rgb24>(file.ToArray());
            upright.Mutate(context => context.AutoOrient());

            Assert.Equal(orientation < 5 ? Width : Height, Read(file.ToArray()).Width);
            Assert.Equal(upright.ToGrayImage().Pixels, Gray(file.ToArray()));
        }
    });

    [Fact]
    public void WhatLiesUnderTransparencyIsIgnoredAndNoNaNSpreads()
    {
        static bool InHole(int x, int y) => x is > 8 and < 20 && y > 10;
        GrayImage picture = Picture.ToGrayImage();
        Plane Make(Func<int, int, float> pixel) => Plane.From(TestImages.From(Width, Height, pixel), SampleType.UInt8, 255);
        byte[] transparent = Encode(
            RasterImage.FromGrayOrRgb([Make((x, y) => InHole(x, y) ? x % 2 : picture[x, y]),
                Make((x, y) => InHole(x, y) ? 0 : 0.5f)]), ".png");
        GrayImage holed = TestImages.From(Width, Height, (x, y) => InHole(x, y) ? float.NaN : picture[x, y]);
        byte[] withNaN = Encode(RasterImage.FromGray(holed), ".tif");

        float[][] descriptors = Describe(Read(transparent).ToGrayImage());
        Assert.Equal(descriptors, Describe(Read(withNaN).ToGrayImage()));
        Assert.All(descriptors, descriptor => Assert.True(descriptor.All(float.IsFinite)));
    }

    private static float[][] Describe(GrayImage image)
    {
        float[] values = new float[Width / 2 * Height / 2 * Extractor.Length];
        Extractor.Compute(image, values, stride: 2);
        return [.. values.Chunk(Extractor.Length)];
    }
}
