using System.Globalization;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>A page open in LibTiff, whose errors become exceptions. LibTiff itself prints them and carries on.</summary>
internal sealed class TiffSession : IDisposable
{
    [ThreadStatic]
    private static TiffSession? _current;

    private string? _lastError;

    static TiffSession()
    {
        var handler = new Handler();
        handler.Previous = Tiff.SetErrorHandler(handler);
    }

    private TiffSession(TiffDirectory page)
    {
        var view = new TiffPageView(page);
        page.File.Stream.Position = 0;
        _current = this;
        try
        {
            // Without the c, LibTiff cuts a single raw strip into several, and its strips are then not those of the layout.
            File = Tiff.ClientOpen("TIFF", "rc", page.File.Stream, view) ?? throw Failure();
        }
        catch
        {
            _current = null;
            throw;
        }
    }

    public Tiff File { get; }

    /// <summary>Opens a page for reading, provided that LibTiff has its codec.</summary>
    public static TiffSession Open(TiffLayout layout)
    {
        var session = new TiffSession(layout.Page);
        if (!session.File.IsCodecConfigured(layout.Compression))
        {
            session.Dispose();
            throw new InvalidDataException(
                $"its TIFF compression is {Name(layout.Compression)}, which is not read"
                + $"{((int)layout.Compression is 50000 or 50001 ? " with YCbCr samples" : "")}; "
                + "convert it with 'gdal_translate -co COMPRESS=DEFLATE in.tif out.tif'");
        }

        if (!layout.IsTiled)
        {
            // A single strip that is declared endless overflows in LibTiff.
            session.File.SetField(TiffTag.ROWSPERSTRIP, layout.BlockHeight);
        }

        return session;
    }

    /// <summary>Decodes at least <paramref name="length"/> bytes of a strip or tile, in the file's byte order.</summary>
    public void ReadBlock(int index, byte[] buffer, int length, int bits)
    {
        int decoded = File.IsTiled() ? File.ReadEncodedTile(index, buffer, 0, -1) : File.ReadEncodedStrip(index, buffer, 0, -1);
        Require(decoded >= length);
        if (File.IsByteSwapped() && bits is 16 or 24 or 32 or 64)
        {
            ByteOrder.Swap(buffer.AsSpan(0, length), bits / 8);
        }
    }

    /// <summary>Throws LibTiff's last complaint unless a call to it succeeded.</summary>
    public void Require(bool succeeded)
    {
        if (!succeeded)
        {
            throw Failure();
        }
    }

    public void Dispose()
    {
        try
        {
            File.Dispose();
        }
        finally
        {
            _current = null;
        }
    }

    private static string Name(Compression compression) => (int)compression switch
    {
        34887 => "LERC",
        34925 => "LZMA",
        50000 => "Zstandard",
        50001 => "WebP",
        50002 or 52546 => "JPEG XL",
        22610 or 34934 => "JPEG XR",
        33003 or 33004 or 33005 or 34712 => "JPEG 2000",
        _ => compression.ToString(),
    };

    private InvalidDataException Failure() =>
        new($"its TIFF data is truncated or damaged{(_lastError is null ? "" : $" ({_lastError.Trim().TrimEnd('.')})")}");

    /// <summary>The handler is one for the process, so messages about the host's own files go on to the one before.</summary>
    private sealed class Handler : TiffErrorHandler
    {
        public TiffErrorHandler? Previous { get; set; }

        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
            if (_current is null)
            {
                Previous?.ErrorHandler(tif, method, format, args);
                return;
            }

            _current._lastError = string.Format(CultureInfo.InvariantCulture, format, args).Replace("TIFF: ", "");
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
            if (_current is null)
            {
                Previous?.WarningHandler(tif, method, format, args);
            }
        }

        public override void ErrorHandlerExt(Tiff tif, object clientData, string method, string format, params object[] args) =>
            (_current is null ? Previous : null)?.ErrorHandlerExt(tif, clientData, method, format, args);

        public override void WarningHandlerExt(Tiff tif, object clientData, string method, string format, params object[] args) =>
            (_current is null ? Previous : null)?.WarningHandlerExt(tif, clientData, method, format, args);
    }
}
