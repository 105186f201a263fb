using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>Reads the strips or tiles of a TIFF page, both called blocks here, into one plane a sample.</summary>
internal static class TiffSamples
{
    public static bool IsPlanar(TiffSession tiff) => tiff.Get(TiffTag.PLANARCONFIG, 1) == (int)PlanarConfig.SEPARATE;

    /// <summary>Finds a truncated file before memory is spent on it. Some codecs would also make up the missing rows.</summary>
    public static void RequireAllBlocks(TiffSession tiff, Stream stream)
    {
        long[] offsets = tiff.File.GetField(TiffTag.STRIPOFFSETS)?[0].TolongArray() ?? [];
        for (int block = 0; block < offsets.Length; block++)
        {
            stream.RequireLength(offsets[block] + tiff.File.RawStripSize(block));
        }
    }

    public static Plane[] Read(TiffSession tiff, int width, int height, int channels)
    {
        Tiff file = tiff.File;
        int bits = tiff.Get(TiffTag.BITSPERSAMPLE, 1);
        SampleType type = TypeOf((SampleFormat)tiff.Get(TiffTag.SAMPLEFORMAT, (int)SampleFormat.UINT), bits);
        bool isTiled = file.IsTiled();
        int blockWidth = isTiled ? tiff.Get(TiffTag.TILEWIDTH, 0) : width;
        int blockHeight = tiff.Get(isTiled ? TiffTag.TILELENGTH : TiffTag.ROWSPERSTRIP, 0);
        int interleaved = IsPlanar(tiff) ? 1 : channels;
        SizeLimit.Check(blockWidth, blockHeight);
        long rowLength = ((long)blockWidth * interleaved * bits + 7) / 8;
        if (rowLength * blockHeight > Array.MaxLength)
        {
            throw new InvalidDataException("one of its TIFF strips or tiles is over 2 GB; save it with smaller ones");
        }

        Plane[] planes = Plane.Create(channels, type, width, height, type.White(bits));
        byte[] block = new byte[rowLength * blockHeight];
        var unpacker = new TiffRowUnpacker(tiff, type, bits, blockWidth * interleaved, interleaved);
        int index = 0;
        for (int firstChannel = 0; firstChannel < channels; firstChannel += interleaved)
        {
            for (int top = 0; top < height; top += blockHeight)
            {
                for (int left = 0; left < width; left += blockWidth, index++)
                {
                    int rows = Math.Min(blockHeight, height - top), columns = Math.Min(blockWidth, width - left);
                    int length = isTiled ? file.ReadEncodedTile(index, block, 0, -1) : file.ReadEncodedStrip(index, block, 0, -1);
                    tiff.Require(length >= rows * rowLength);
                    for (int y = 0; y < rows; y++)
                    {
                        Span<byte> row = unpacker.Unpack(block.AsSpan((int)(y * rowLength), (int)rowLength));
                        Plane.Deinterleave(
                            row[..(columns * interleaved * type.Bytes())],
                            planes.AsSpan(firstChannel, interleaved), left, top + y);
                    }
                }
            }
        }

        return planes;
    }

    private static SampleType TypeOf(SampleFormat format, int bits) => (format, bits) switch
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
            $"its TIFF samples ({bits}-bit {format}) are not supported; save it with integers or 32-bit floats"),
    };
}
