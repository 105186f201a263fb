using System.IO.Compression;
using BitMiracle.LibTiff.Classic;
using ZstdSharp;

namespace Desca;

/// <summary>Decompresses the blocks of a page, and leaves their samples in the file's byte order.</summary>
/// <remarks>LibTiff is opened only for the codecs that .NET and our other libraries lack, since it is slower.</remarks>
internal sealed class TiffBlockReader : IDisposable
{
    private const Compression Zstandard = (Compression)50000, Webp = (Compression)50001;

    private readonly TiffLayout _layout;
    private readonly TiffSession? _libTiff;
    private readonly TiffPictureBlocks? _pictures;
    private readonly byte[]? _bitReversal;

    public TiffBlockReader(TiffLayout layout)
    {
        _layout = layout;
        _bitReversal = layout.Page.Number(TiffTag.FILLORDER, 1) == (int)FillOrder.LSB2MSB ? Tiff.GetBitRevTable(true) : null;
        Predictor = layout.Compression is Compression.LZW or Compression.DEFLATE or Compression.ADOBE_DEFLATE or Zstandard
            ? (Predictor)layout.Page.Number(TiffTag.PREDICTOR, (int)Predictor.NONE)
            : Predictor.NONE;
        if (layout.Compression is Webp || layout is { Compression: Compression.JPEG, Interleaved: 1 or 3 or 4 })
        {
            _pictures = new(layout);
        }
        else if (layout.Compression is not (Compression.NONE or Compression.DEFLATE or Compression.ADOBE_DEFLATE or Zstandard))
        {
            _libTiff = TiffSession.Open(layout);
            if (Predictor != Predictor.NONE)
            {
                // LibTiff would undo it only up to 32 bits, and not in a big-endian BigTIFF.
                _libTiff.File.SetField(TiffTag.PREDICTOR, Predictor.NONE);
            }
        }
    }

    /// <summary>The predictor that the bytes of a block still have to be freed of.</summary>
    public Predictor Predictor { get; }

    /// <summary>The most bytes that a byte of a block can stand for, or null if there is no such bound.</summary>
    public static int? MaxExpansion(Compression compression) => compression switch
    {
        Compression.NONE => 1,
        Compression.PACKBITS => Expansion.PackBits,
        Compression.LZW => Expansion.Lzw,
        Compression.DEFLATE or Compression.ADOBE_DEFLATE => Expansion.Deflate,
        Compression.JPEG => Expansion.Jpeg,
        Zstandard => Expansion.Zstandard,
        _ => null,
    };

    /// <summary>Fills the start of <paramref name="buffer"/> with the block's rows that lie within the page.</summary>
    public void Read(TiffBlock block, byte[] buffer)
    {
        Span<byte> rows = buffer.AsSpan(0, block.Area.Height * _layout.RowLength);
        if (_libTiff is not null)
        {
            _libTiff.ReadBlock(block.Index, buffer, rows.Length, _layout.Bits);
        }
        else if (_layout.Compression == Compression.NONE)
        {
            ReadStored(block, rows);
        }
        else if (_pictures is null)
        {
            byte[] stored = new byte[block.Length];
            ReadStored(block, stored);
            Decompress(stored, rows);
        }
        else if (_layout.Compression == Webp)
        {
            _pictures.DecodeWebp(_layout.Page.File.ReadBytes(block.Offset, block.Length), block, rows);
        }
        else
        {
            _pictures.DecodeJpeg(_layout.Page.File.ReadBytes(block.Offset, block.Length), block, rows);
        }
    }

    public void Dispose() => _libTiff?.Dispose();

    private void ReadStored(TiffBlock block, Span<byte> bytes)
    {
        _layout.Page.File.Read(block.Offset, bytes);
        for (int i = 0; _bitReversal is not null && i < bytes.Length; i++)
        {
            bytes[i] = _bitReversal[bytes[i]];
        }
    }

    private void Decompress(byte[] stored, Span<byte> rows)
    {
        try
        {
            using Stream decompressed = _layout.Compression == Zstandard
                ? new DecompressionStream(new MemoryStream(stored))
                : new ZLibStream(new MemoryStream(stored), CompressionMode.Decompress);
            decompressed.ReadExactly(rows);

            // The checksum follows the last row.
            _ = decompressed.ReadByte();
        }
        catch (Exception error) when (error is InvalidDataException or ZstdException)
        {
            throw Damage.Of("TIFF", error);
        }
    }
}
