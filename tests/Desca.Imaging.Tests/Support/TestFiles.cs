using System.Text;

namespace Desca.Tests;

/// <summary>Small images, and short ways to and from the bytes of a file.</summary>
internal static class TestFiles
{
    /// <summary>One byte a character, so that a string can spell binary data.</summary>
    public static byte[] Bytes(string text) => Encoding.Latin1.GetBytes(text);

    public static RasterImage Read(byte[] file, int page = 0) => ImageFile.Read(new MemoryStream(file), page);

    public static float[] Gray(byte[] file, ImageReadOptions? options = null) =>
        ImageFile.ReadGray(new MemoryStream(file), options).Pixels.ToArray();

    public static string Refusal(byte[] file) => Assert.Throws<ImageFileException>(() => Read(file)).Message;

    public static byte[] Encode(RasterImage image, string extension)
    {
        var stream = new MemoryStream();
        OutputFormat.For(extension, image).Encode(stream, image);
        return stream.ToArray();
    }

    /// <summary>Grey, grey with alpha, RGB or RGBA, by the number of channels.</summary>
    public static RasterImage Textured(SampleType type, int channels, int width = 19, int height = 13) =>
        RasterImage.FromGrayOrRgb(
        [.. Enumerable.Range(0, channels)
            .Select(seed => Plane.From(TestImages.Textured(width, height, seed), type, type.White()))]);

    /// <summary>The samples of one channel as they are stored.</summary>
    public static double[] Samples(this RasterImage image, int channel = 0)
    {
        double[] samples = new double[image.Width * image.Height];
        for (int y = 0; y < image.Height; y++)
        {
            image.Planes[channel].ReadRow(y, samples.AsSpan(y * image.Width, image.Width));
        }

        return samples;
    }

    public static void AssertSame(RasterImage expected, RasterImage actual)
    {
        Assert.Equal(expected.ToString(), actual.ToString());
        for (int channel = 0; channel < expected.ChannelCount; channel++)
        {
            Assert.Equal(expected.Samples(channel), actual.Samples(channel));
        }
    }
}
