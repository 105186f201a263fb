using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>Reads the strips or tiles of a TIFF page into one plane a channel.</summary>
internal static class TiffSamples
{
    /// <summary>Subsampled chroma takes less than a sample for each channel of each pixel.</summary>
    private const int MaxColorSaving = 3;

    /// <summary>Reads the samples as they are stored. Missing blocks are filled with <paramref name="fill"/>.</summary>
    public static Plane[] Read(TiffLayout layout, double fill = 0)
    {
        TiffBlock[] blocks = ListWholeBlocks(layout, saving: 1);
        using var reader = new TiffBlockReader(layout);
        var unpacker = new TiffRowUnpacker(layout, reader.Predictor);
        Plane[] planes = Plane.Create(layout.Channels, layout.Type, layout.Width, layout.Height, layout.Type.White(layout.Bits));
        byte[] buffer = new byte[layout.RowLength * layout.BlockHeight];
        byte[] missingRow = blocks.Any(block => block.IsMissing) ? RowOf(fill, layout) : [];
        foreach (TiffBlock block in blocks)
        {
            if (!block.IsMissing)
            {
                reader.Read(block, buffer);
            }

            for (int y = 0; y < block.Area.Height; y++)
            {
                Span<byte> row =
                    block.IsMissing ? missingRow : unpacker.Unpack(buffer.AsSpan(y * layout.RowLength, layout.RowLength));
                Plane.Deinterleave(
                    row[..(block.Area.Width * layout.Interleaved * layout.Type.Bytes())],
                    planes.AsSpan(block.FirstChannel, layout.Interleaved), block.Area.X, block.Area.Y + y);
            }
        }

        if (layout.Bits == 24)
        {
            Int24Order.Settle(planes);
        }

        return planes;
    }

    /// <summary>Leaves the rarer colour spaces to LibTiff, which converts them to 8-bit RGB.</summary>
    public static Plane[] ReadAsRgb(TiffLayout layout)
    {
        (int width, int height) = (layout.Width, layout.Height);

        // Old-style JPEG may keep its data where the tables of strips do not point.
        if (layout.Compression != Compression.OJPEG && ListWholeBlocks(layout, MaxColorSaving).Any(block => block.IsMissing))
        {
            throw new InvalidDataException("it is a sparse TIFF in a rare colour space; save it as grey or RGB");
        }

        using var tiff = TiffSession.Open(layout);
        if (!tiff.File.RGBAImageOK(out string reason))
        {
            throw new InvalidDataException($"its kind of TIFF is not supported ({reason}); save it as grey or RGB");
        }

        // Asking for the file's own orientation keeps the rows as they are stored.
        int[] packed = new int[width * height];
        var stored = (Orientation)layout.Page.Number(TiffTag.ORIENTATION, 1);
        tiff.Require(tiff.File.ReadRGBAImageOriented(width, height, packed, stored, stopOnError: true));
        Span<byte> rgba = MemoryMarshal.AsBytes(packed.AsSpan());
        ByteOrder.Convert(rgba, sizeof(int), isLittleEndian: true);
        return InterleavedBytes.ToPlanes(rgba, width, height, channels: 4)[..3];
    }

    /// <summary>Finds a truncated file before memory is spent on it. Some codecs would also make up the missing rows.</summary>
    private static TiffBlock[] ListWholeBlocks(TiffLayout layout, int saving)
    {
        TiffBlock[] blocks = layout.ListBlocks();
        double expansion = (TiffBlockReader.MaxExpansion(layout.Compression) ?? double.PositiveInfinity) * saving;
        bool IsShort(TiffBlock block) => !block.IsMissing && block.Length * expansion < block.Area.Height * layout.RowLength;
        return blocks.Any(IsShort) ? throw new EndOfStreamException() : blocks;
    }

    private static byte[] RowOf(double sample, TiffLayout layout)
    {
        int count = layout.BlockWidth * layout.Interleaved;
        Plane plane = Plane.Create(layout.Type, count, 1, layout.Type.White(layout.Bits));
        plane.Transform(_ => sample);
        byte[] row = new byte[count * layout.Type.Bytes()];
        Plane.Interleave([plane], 0, row);
        return row;
    }
}
