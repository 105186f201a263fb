using System.Drawing;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>How a TIFF page stores its samples: their type, and the strips or tiles, both called blocks here.</summary>
internal sealed class TiffLayout
{
    public TiffLayout(TiffDirectory page)
    {
        Page = page;
        Channels = (ushort)page.Number(TiffTag.SAMPLESPERPIXEL, 1);
        Bits = (ushort)page.Number(TiffTag.BITSPERSAMPLE, 1);
        SizeLimit.Check(page.Width, page.Height, Channels * ((Bits + 7) / 8));
        (Width, Height) = ((int)page.Width, (int)page.Height);
        Type = Channels > 0 ? TypeOf(page, Bits) : throw Damage.Of("TIFF");
        Compression = (Compression)page.Number(TiffTag.COMPRESSION, (int)Compression.NONE);
        IsPlanar = Channels > 1 && page.Number(TiffTag.PLANARCONFIG, 1) == (int)PlanarConfig.SEPARATE;
        IsTiled = page.Find(TiffTag.TILEWIDTH) is not null;
        if (IsPlanar && page.Number(TiffTag.IMAGEDEPTH, 1) > 1)
        {
            throw new InvalidDataException("it is a TIFF volume with separate planes; save it with a page for each slice");
        }

        // A single strip may be declared endless, or not at all.
        long blockWidth = IsTiled ? page.Number(TiffTag.TILEWIDTH, 0) : Width;
        long blockHeight = IsTiled ? page.Number(TiffTag.TILELENGTH, 0) : Math.Min(page.Number(TiffTag.ROWSPERSTRIP, 0), Height);
        blockHeight = IsTiled || blockHeight > 0 ? blockHeight : Height;
        SizeLimit.Check(blockWidth, blockHeight);
        (BlockWidth, BlockHeight) = ((int)blockWidth, (int)blockHeight);
        long rowLength = (blockWidth * Interleaved * Bits + 7) / 8;
        RowLength = rowLength * blockHeight <= Array.MaxLength
            ? (int)rowLength
            : throw new InvalidDataException("one of its TIFF strips or tiles is over 2 GB; save it with smaller ones");
    }

    public TiffDirectory Page { get; }

    public int Width { get; }

    public int Height { get; }

    public int Channels { get; }

    public int Bits { get; }

    public SampleType Type { get; }

    public Compression Compression { get; }

    public bool IsPlanar { get; }

    public bool IsTiled { get; }

    public int BlockWidth { get; }

    public int BlockHeight { get; }

    /// <summary>The bytes of one row of a block.</summary>
    public int RowLength { get; }

    /// <summary>The channels in one block.</summary>
    public int Interleaved => IsPlanar ? 1 : Channels;

    /// <summary>The bytes of the decoded page, or of one block if that is larger.</summary>
    public long SampleBytes => Math.Max((long)Width * Height * Channels * Type.Bytes(), (long)RowLength * BlockHeight);

    /// <summary>Every block, in the order of the file's tables.</summary>
    /// <exception cref="EndOfStreamException">The tables are too short for the page, or a block lies beyond the file.</exception>
    public TiffBlock[] ListBlocks()
    {
        long[] offsets = Table(TiffTag.TILEOFFSETS, TiffTag.STRIPOFFSETS);
        long[] lengths = Table(TiffTag.TILEBYTECOUNTS, TiffTag.STRIPBYTECOUNTS);
        int across = (Width + BlockWidth - 1) / BlockWidth, down = (Height + BlockHeight - 1) / BlockHeight;
        long count = (long)across * down * (Channels / Interleaved);
        var blocks = new TiffBlock[count <= offsets.Length ? count : throw new EndOfStreamException()];
        for (int index = 0; index < blocks.Length; index++)
        {
            (int left, int top) = (index % across * BlockWidth, index / across % down * BlockHeight);
            var area = new Rectangle(left, top, Math.Min(BlockWidth, Width - left), Math.Min(BlockHeight, Height - top));
            long offset = offsets[index] + Page.DataShift, rest = Page.File.Length - offset;

            // Writers of a single strip often get its length wrong, or leave it out.
            bool isLengthTrusted = index < lengths.Length && (count > 1 || (lengths[0] > 0 && Compression != Compression.NONE));
            long length = offsets[index] == 0 ? 0 : isLengthTrusted ? lengths[index] : Math.Max(rest, 1);
            blocks[index] = offset >= 0 && length >= 0 && length <= rest
                ? new(index, area, FirstChannel: index / (across * down), offset, length)
                : throw new EndOfStreamException();
        }

        return blocks;
    }

    /// <summary>Old writers put the tables of tiles under the tags for strips.</summary>
    private long[] Table(TiffTag ofTiles, TiffTag ofStrips) => (Page.Find(ofTiles) ?? Page.Find(ofStrips))?.ReadNumbers() ?? [];

    private static SampleType TypeOf(TiffDirectory page, int bits)
    {
        var format = (SampleFormat)page.Number(TiffTag.SAMPLEFORMAT, (int)SampleFormat.UINT);
        long[] depths = [.. page.Numbers(TiffTag.BITSPERSAMPLE).Take((ushort)page.Number(TiffTag.SAMPLESPERPIXEL, 1))];
        return (format, depths.All(depth => depth == bits) ? bits : 0) switch
        {
            (SampleFormat.IEEEFP, 16 or 32) => SampleType.Float32,
            (SampleFormat.IEEEFP, 64) => SampleType.Float64,
            (SampleFormat.INT, >= 1 and <= 8) => SampleType.Int8,
            (SampleFormat.INT, > 8 and <= 16) => SampleType.Int16,
            (SampleFormat.INT, > 16 and <= 32) => SampleType.Int32,
            (SampleFormat.INT, > 32 and <= 64) => SampleType.Int64,
            (SampleFormat.UINT or SampleFormat.VOID, >= 1 and <= 8) => SampleType.UInt8,
            (SampleFormat.UINT or SampleFormat.VOID, > 8 and <= 16) => SampleType.UInt16,
            (SampleFormat.UINT or SampleFormat.VOID, > 16 and <= 32) => SampleType.UInt32,
            (SampleFormat.UINT or SampleFormat.VOID, > 32 and <= 64) => SampleType.UInt64,
            _ => throw new InvalidDataException(
                $"its TIFF samples ({string.Join('/', depths.Distinct())}-bit {format}) are not supported; "
                + "save it with integers of one depth or 32-bit floats"),
        };
    }
}
