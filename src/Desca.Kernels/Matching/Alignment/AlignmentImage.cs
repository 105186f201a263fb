using System.Drawing;

namespace Desca;

/// <summary>
/// An image for <see cref="ImageAligner"/>, with or without a mask. It keeps what the aligner computes from it, so an image
/// that takes part in many alignments is prepared once. It is safe to share between threads.
/// </summary>
public sealed class AlignmentImage
{
    private readonly Lock _preparing = new();
    private PreparedImage? _prepared;

    /// <summary>An image of which every pixel with data is used.</summary>
    public AlignmentImage(GrayImage image)
    {
        ArgumentNullException.ThrowIfNull(image);
        Image = image;
    }

    /// <summary>An image of which only a part is used.</summary>
    /// <param name="image">The image.</param>
    /// <param name="mask">Of the same size. Where it is 0 or NaN, the image is ignored.</param>
    /// <exception cref="ArgumentException">The sizes differ.</exception>
    public AlignmentImage(GrayImage image, GrayImage mask)
    {
        ArgumentNullException.ThrowIfNull(image);
        ArgumentNullException.ThrowIfNull(mask);
        if (mask.Width != image.Width || mask.Height != image.Height)
        {
            throw new ArgumentException(
                $"The mask must have its image's size, {image.Width}×{image.Height}, but it is {mask.Width}×{mask.Height}.",
                nameof(mask));
        }

        float[] pixels = image.Pixels.ToArray();
        for (int pixel = 0; pixel < pixels.Length; pixel++)
        {
            pixels[pixel] = mask.Pixels[pixel] is 0 or float.NaN ? float.NaN : pixels[pixel];
        }

        Image = GrayImage.Wrap(image.Width, image.Height, pixels);
    }

    /// <summary>The image, with no data where it is masked.</summary>
    internal GrayImage Image { get; }

    internal Size Size => new(Image.Width, Image.Height);

    internal PreparedImage Prepare(Job job)
    {
        lock (_preparing)
        {
            return _prepared ??= new PreparedImage(Image, job);
        }
    }
}
