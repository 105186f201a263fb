using System.Numerics.Tensors;

namespace Desca.Tests;

public sealed class PublicFormatFileTests
{
    private static readonly string Formats = Path.Combine(Repository.SharedData, "formats");

    [SharedDataFact]
    public void EveryImageOpens()
    {
        string[] images = [.. Directory.GetFiles(Formats, "*", SearchOption.AllDirectories)
            .Where(path => ImageDecoder.Extensions.Contains(Path.GetExtension(path)) && !path.Contains("exif-orientation"))];
        Assert.NotEmpty(images);
        Assert.All(images, path => Assert.Contains(ImageFile.ReadGray(path).Pixels.ToArray(), float.IsFinite));
    }

    [SharedDataFact]
    public void OnePictureInManyEncodingsIsOnePicture()
    {
        (string Folder, string Pattern)[] groups =
        [
            ("pngsuite", "oi?n2c16.png"), ("pngsuite", "bas?6a16.png"),
            ("pillow", "hopper_8bit*.pgm"), ("tiff-image-rs", "BigTIFF*"),
        ];
        Assert.All(groups, group =>
        {
            RasterImage[] images =
                [.. Directory.GetFiles(Path.Combine(Formats, group.Folder), group.Pattern).Select(path => ImageFile.Read(path))];
            Assert.All([images[1], .. images[2..]], image => TestFiles.AssertSame(images[0], image));
        });
    }

    [SharedDataFact]
    public void CameraOrientationsAgree()
    {
        static GrayImage Read(int orientation) =>
            ImageFile.ReadGray(Path.Combine(Formats, "exif-orientation", $"Portrait_{orientation}.jpg"));

        // Each picture shows its own number, so they are not quite equal.
        GrayImage upright = Read(1);
        Assert.All(Enumerable.Range(2, 7), orientation => Assert.InRange(
            TensorPrimitives.Distance(upright.Pixels, Read(orientation).Pixels) / Math.Sqrt(upright.Pixels.Length), 0, 0.05));
    }
}
