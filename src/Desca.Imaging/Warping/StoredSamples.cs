using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>
/// The numbers that a file stores, where the reader turned them into a picture, and the TIFF tags that explain them.
/// </summary>
/// <param name="Image">The numbers.</param>
/// <param name="Meaning">Tags that replace those of a plain grey or RGB page.</param>
internal sealed record StoredSamples(RasterImage Image, TagSet Meaning)
{
    /// <summary>What to warp for a page of a TIFF output.</summary>
    public static StoredSamples ForTiff(MovingFile file, TagSet tags, RasterImage image)
    {
        if (KeepsIndices(file) && image.Palette is Palette palette)
        {
            RasterImage indices = file.Tags.IsTiff ? Indices(image) : Unpacked(Indices(image));
            int length = 1 << indices.Planes[0].Bits;
            return new(indices, new()
            {
                [TiffTag.PHOTOMETRIC] = TagValue.Shorts((int)Photometric.PALETTE),
                [TiffTag.COLORMAP] = TagValue.Shorts(
                    palette.Colors.SelectMany(table =>
                        Enumerable.Range(0, length).Select(i => (int)table.ElementAtOrDefault(i)))),
            });
        }

        return !file.Tags.IsTiff ? new(Unpacked(WithUsualDepth(image, file.Warp.Interpolation == Interpolation.Nearest)), new())
            : IsMinIsWhite(tags, image) ? new(Inverted(image), tags.Only(TiffTag.PHOTOMETRIC))
            : new(image, file.ImageJ is not null ? tags.Only(TiffTag.COLORMAP) : new());
    }

    /// <summary>
    /// Labels are copied as indices. In microscopy, a palette is only a lookup table over measured intensities.
    /// </summary>
    public static bool KeepsIndices(MovingFile file) =>
        file.Warp.Interpolation == Interpolation.Nearest || file.ImageJ is not null || file.Ome is not null;

    /// <summary>The indices of a palette image, as a grey one.</summary>
    public static RasterImage Indices(RasterImage image) =>
        new([image.Palette!.Indices], isColor: false, noData: image.Palette.NoData)
        {
            Mask = image.HasAlpha ? RasterWarp.DataMask(image) : image.Mask,
        };

    /// <summary>
    /// Whole bytes a sample, by stretching the picture. A copy keeps its numbers, and any 1, 2 or 4 bits of grey.
    /// </summary>
    public static RasterImage WithUsualDepth(RasterImage image, bool isCopy) => !isCopy ? image.WithWholeDepth()
        : image is { ChannelCount: 1, Planes: [{ Bits: 1 or 2 or 4 }] } ? image
        : image.KeepNumbersIn(image.SampleType);

    /// <summary>The same numbers in whole bytes, if they have 2 or 4 bits. tifffile and OpenCV cannot read those.</summary>
    private static RasterImage Unpacked(RasterImage image) =>
        image.Planes[0].Bits is 2 or 4 ? image.KeepNumbersIn(SampleType.UInt8) : image;

    private static bool IsMinIsWhite(TagSet tags, RasterImage image) =>
        tags.Number(TiffTag.PHOTOMETRIC, 1) == (int)Photometric.MINISWHITE
        && !image.SampleType.IsFloat() && !image.SampleType.IsSigned();

    private static RasterImage Inverted(RasterImage image)
    {
        Plane shown = image.Planes[0], stored = Plane.Create(shown.Type, shown.Width, shown.Height, shown.White);
        stored.Combine(shown, (_, sample) => shown.White - sample);
        double noData = shown.White - image.NoData;
        return new([stored, .. image.Planes[1..]], isColor: false, image.AlphaChannel, noData) { Mask = image.Mask };
    }
}
