using System.Drawing;

namespace Desca.Cli;

/// <summary>The file that a mask option names, if any. It is decoded once, and only if its header has the right size.</summary>
internal sealed class MaskFile(string option, string? path)
{
    private GrayImage? _mask;

    public AlignmentImage Apply(GrayImage image)
    {
        if (path is null)
        {
            return new(image);
        }

        using ImageSource? source = _mask is null ? ImageSource.Open(path) : null;
        Size size = source?.Size ?? new(_mask!.Width, _mask.Height);
        return size == new Size(image.Width, image.Height)
            ? new(image, _mask ??= source!.ReadGray())
            : throw new ArgumentException(
                $"{option} has {size.Width}×{size.Height} pixels, but its image has {image.Width}×{image.Height}.");
    }
}
