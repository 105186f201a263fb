using System.IO.Compression;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;
using static Desca.Tests.TestFiles;

namespace Desca.Tests;

public sealed class ImageFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(".png", SampleType.UInt8, 1, 2, 3, 4)]
    [InlineData(".PNG", SampleType.UInt16, 1, 2, 3, 4)]
    [InlineData(".bmp", SampleType.UInt8, 1, 3, 4)]
    [InlineData(".webp", SampleType.UInt8, 3, 4)]
    [InlineData(".pnm", SampleType.UInt8, 1, 3)]
    [InlineData(".pnm", SampleType.UInt16, 1, 3)]
    [InlineData(".pfm", SampleType.Float32, 1, 3)]
    public void ReadsBackWhatItWrites(string extension, SampleType type, params int[] channelCounts)
    {
        foreach (RasterImage image in channelCounts.Select(channels => Textured(type, channels)))
        {
            ImageFile.Write(_folder["image" + extension], image);
            AssertSame(image, ImageFile.Read(_folder["image" + extension]));
        }
    }

    [Fact]
    public void TiffHoldsEverySampleType() =>
        Assert.All(Enum.GetValues<SampleType>(), type => ReadsBackWhatItWrites(".tif", type, 1, 2, 3, 4));

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void JpegIsWrittenNearlyUnchanged(int channels)
    {
        RasterImage image = Textured(SampleType.UInt8, channels), decoded = Read(Encode(image, ".jpg"));
        Assert.Equal(image.ToString(), decoded.ToString());
        Assert.InRange(image.Samples().Zip(decoded.Samples(), (a, b) => Math.Abs(a - b)).Average(), 0, 4);
    }

    [Theory]
    [InlineData(".png")]
    [InlineData(".tif")]
    [InlineData(".pfm")]
    public void AnOddDepthKeepsItsBrightness(string extension) =>
        Assert.Equal([0.2f, 1], Gray(Encode(Read(Bytes("P2 2 1 4095 819 4095")), extension)));

    [Theory]
    [InlineData(8, new byte[] { 4, 1, 0, 0, 0, 3, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1 }, new float[] { 0, 1, 0, 1, 1, 1 })]
    [InlineData(4, new byte[] { 8, 0x10, 0, 0, 0, 2, 2, 0, 1, 0x10, 0, 1 }, new float[] { 0, 0, 1, 1, 0, 1 })]
    public void ARunLengthBitmapMayCodeItsPadding(int bits, byte[] codes, float[] expected)
    {
        byte[] header =
            TiffBuilder.Encode(false, 4, 0, 0, 62, 40, 3, 2, 1 + (bits << 16), bits == 8 ? 1 : 2, codes.Length, 0, 0, 2, 0);
        Assert.Equal(expected, Gray([.. "BM"u8, .. header, 0, 0, 0, 0, 255, 255, 255, 0, .. codes]));
    }

    [Theory]
    [InlineData("a.jpg", SampleType.UInt16, 1, ".jpg cannot hold a 19×13 16-bit grey image; use .png or .tif.")]
    [InlineData("a.ppm", SampleType.UInt8, 4, ".ppm cannot hold a 19×13 8-bit RGB with alpha image; use .png or .tif.")]
    [InlineData("a.png", SampleType.Float32, 1, ".png cannot hold a 19×13 32-bit float grey image; use .tif or .pfm.")]
    [InlineData("a.gif", SampleType.Int16, 1, "its extension names no image format; use .tif.")]
    [InlineData("missing/a.png", SampleType.UInt8, 1, "its folder does not exist.")]
    public void RefusesAnOutputBeforeAndWhenWriting(string name, SampleType type, int channels, string cause)
    {
        RasterImage image = Textured(type, channels);
        string expected = $"Cannot write '{_folder[name]}': {cause}";
        Assert.Equal(expected, Assert.Throws<ImageFileException>(() => ImageFile.CheckWritable(_folder[name], image)).Message);
        Assert.Equal(expected, Assert.Throws<ImageFileException>(() => ImageFile.Write(_folder[name], image)).Message);
        Assert.Empty(_folder.Files);
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFile()
    {
        string path = _folder.Write("a.bin", [1]);
        var error = Assert.Throws<ImageFileException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write([2, 3]);
            throw new IOException("No space left on device");
        }));
        AtomicFile.CheckWritable(path);

        Assert.Equal($"Cannot write '{path}': No space left on device.", error.Message);
        Assert.Equal(["a.bin"], _folder.Files);
        Assert.Equal([1], File.ReadAllBytes(path));
    }

    [Fact]
    public void TheContentDecidesTheFormat()
    {
        RasterImage image = Textured(SampleType.UInt16, 1);
        AssertSame(image, ImageFile.Read(_folder.Write("really a tiff.jpg", Encode(image, ".tif"))));
    }

    [Fact]
    public void AChannelCanBeChosen()
    {
        byte[] file = Bytes("P3 1 1 5 0 1 5");
        Assert.Equal([0.2f], Gray(file, new() { Channel = 1 }));
        Assert.Contains(
            "it has channels 0 to 2", Assert.Throws<ImageFileException>(() => Gray(file, new() { Channel = 3 })).Message);
        Assert.Contains("it has only page 0", Assert.Throws<ImageFileException>(() => Gray(file, new() { Page = 1 })).Message);
    }

    [Theory]
    [InlineData(".png")]
    [InlineData(".tif")]
    [InlineData(".bmp")]
    public void AStreamIsReadFromItsPositionAndStaysOpen(string extension)
    {
        RasterImage image = Textured(SampleType.UInt8, 3);
        byte[] file = Encode(image, extension);
        Assert.All((byte[][])[[], [9, 9]], prefix =>
        {
            var stream = new MemoryStream([.. prefix, .. file]) { Position = prefix.Length };
            AssertSame(image, ImageFile.Read(stream));
            Assert.True(stream.CanRead);
        });

        var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            zip.Write(file);
        }

        using var unseekable = new GZipStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
        AssertSame(image, ImageFile.Read(unseekable));
    }

    [Fact]
    public void WrittenPngIsWhatAnotherDecoderReads()
    {
        using var decoded = Image.Load<Rgb48>(Encode(Read(Bytes("P3 1 1 65535 1 300 65534")), ".png"));
        Assert.Equal(new Rgb48(1, 300, 65534), decoded[0, 0]);
    }
}
