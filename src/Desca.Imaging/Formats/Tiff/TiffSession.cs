using System.Globalization;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>An open TIFF whose errors become exceptions. LibTiff itself prints them to the console and carries on.</summary>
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

    public TiffSession(Stream stream, string mode, BigEndianBigTiffView? view = null)
    {
        HasSwappedSamples = view is not null;
        _current = this;
        try
        {
            File = Tiff.ClientOpen("TIFF", mode, stream, view ?? new BorrowedTiffStream()) ?? throw Failure();
        }
        catch
        {
            _current = null;
            throw;
        }
    }

    public Tiff File { get; }

    /// <summary>Whether LibTiff is mistaken about the byte order of the samples.</summary>
    public bool HasSwappedSamples { get; }

    public int Get(TiffTag tag, int fallback) => File.GetField(tag)?[0].ToInt() ?? fallback;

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
