using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>Writes the pages of one file, warped, as a TIFF of the same kind: plain, ImageJ or OME.</summary>
internal sealed class WarpedStack
{
    private readonly MovingFile _file;
    private readonly OutputGrid _grid;
    private readonly PixelSize? _pixel;
    private readonly string? _ome;
    private readonly ImageJInfo? _imageJ;

    public WarpedStack(MovingFile file, OutputGrid grid)
    {
        (_file, _grid, _pixel) = (file, grid, file.PixelSizeOn(grid));
        _ome = file.Ome?.Rewrite([.. file.Tags.Pages.Select(page => page.Number)], grid.Size, _pixel);

        // ImageJ's pixel size is in a unit that only its own description names.
        bool borrowsUnit = grid.Fixed is { ImageJUnit: not null, Calibration: not null } && file.Ome is null
            && file.Tags.Pages.Length == 1 && file.Tags.Chosen.Number(TiffTag.SAMPLESPERPIXEL, 0) == 1
            && file.Tags.Chosen[TiffTag.IMAGEDESCRIPTION] is null or { Text: ['{', ..] };
        _imageJ = file.ImageJ ?? (borrowsUnit ? ImageJInfo.Plain : null);
    }

    public IEnumerable<string> LeftOut()
    {
        int others = _file.Tags.ImageCount - _file.Tags.Pages.Length;
        if (_file.IsWholeStack && others > 0)
        {
            yield return others == 1 ? "1 page of another size" : $"{others} pages of other sizes";
        }

        if (_file.Tags.Chosen.Number(TiffTag.PHOTOMETRIC, 1) == (int)Photometric.PALETTE && !StoredSamples.KeepsIndices(_file))
        {
            yield return "the palette indices (nearest interpolation keeps them)";
        }

        if (_ome is null && _file.ImageJ is null && _file.Tags.Pages.Any(page => PageDescription.IsVendors(page.Tags)))
        {
            yield return "the description of the moving file's layout";
        }
    }

    public void Write(Stream stream)
    {
        var writer = new TiffWriter(stream, _file.Warp.Job);
        var blank = new BlankPixels();
        List<(TagSet Tags, SampleType Type)> pages =
            [.. _file.Tags.Pages.Select(page => AddPage(writer, blank, page.Number, page.Tags))];
        pages.ForEach(page => page.Tags[TiffNoData.Tag] ??= blank.NoDataTag(page.Type));
        List<TagSet> chain = [pages[0].Tags.With(StackTags()), .. pages.Skip(1).Select(page => page.Tags)];
        if (blank.Mask is Plane covered)
        {
            Attach(writer.AddMask(covered), chain);
        }

        TiffDirectoryWriter.Write(stream, chain);
    }

    /// <summary>
    /// In the chain, other readers would take a mask for one more page of a stack, so there it hangs from each page as a SubIFD.
    /// But OME keeps SubIFDs for pyramids, and says itself which directories are its pages.
    /// </summary>
    private void Attach(TagSet mask, List<TagSet> chain)
    {
        if (chain.Count == 1 || _ome is not null)
        {
            chain.Add(mask.With(PageDescription.ForMask(chain, 0, _grid.Size)));
            return;
        }

        for (int page = 0; page < chain.Count; page++)
        {
            chain[page][TiffTag.SUBIFD] = TagValue.PointerTo(mask.With(PageDescription.ForMask(chain, page, _grid.Size)));
        }
    }

    private (TagSet Tags, SampleType Type) AddPage(TiffWriter writer, BlankPixels blank, int number, TagSet source)
    {
        RasterImage image = _file.Read(number);
        StoredSamples samples = StoredSamples.ForTiff(_file, source, image);
        RasterImage warped = _grid.Warp(samples.Image, _file.Warp);
        blank.Add(warped);

        // ImageJ reads a stack as one run of samples.
        bool isPlanar = _file.Tags.IsTiff && source.Number(TiffTag.PLANARCONFIG, 1) == (int)PlanarConfig.SEPARATE;
        TagSet tags = writer.AddPage(warped, isPlanar, isCompressed: _imageJ is null || _file.Tags.Pages.Length == 1)
            .With(samples.Meaning).With(CameraTags.Of(source, _grid.Lens)).With(_grid.Placement).With(_grid.Resolution(_pixel));
        tags[TiffTag.ICCPROFILE] = MovingFile.Profile(source, image);
        tags[Tags.GdalMetadata] = GdalMetadata.ToTag(GdalMetadata.Items(source));
        bool keepsArrays = _file.KeepsAllPages && warped.ChannelCount == source.Number(TiffTag.SAMPLESPERPIXEL, 1);
        tags[TiffTag.IMAGEDESCRIPTION] = PageDescription.Rewrite(source, keepsArrays ? _grid.Size : null);
        return (tags, warped.SampleType);
    }

    /// <summary>The tags on the first page that describe all of them.</summary>
    private TagSet StackTags() => _ome is not null ? new() { [TiffTag.IMAGEDESCRIPTION] = TagValue.Ascii(_ome) }
        : _imageJ is null ? new()
        : _imageJ.ToTags(_file.Tags.Pages.Length > 1 ? null : _file.Page, _pixel, _grid.Fixed.ImageJUnit);
}
