using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>Lends a stream to LibTiff, which would close it, and would take a short read for the end of the file.</summary>
internal class BorrowedTiffStream : TiffStream
{
    public override int Read(object clientData, byte[] buffer, int offset, int count) =>
        ((Stream)clientData).ReadAtLeast(buffer.AsSpan(offset, count), count, throwOnEndOfStream: false);

    public override void Close(object clientData)
    {
        // The stream belongs to our caller.
    }
}
