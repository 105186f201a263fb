using System.Buffers.Binary;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>Shows LibTiff one page of a file as its first.</summary>
/// <remarks>
/// LibTiff cannot parse a big-endian BigTIFF, so that is shown with the header and the page's tags in little-endian order.
/// The samples stay as they are.
/// </remarks>
internal sealed class TiffPageView : TiffStream
{
    private const int CountLength = 8, EntryLength = 20, SlotStart = 12;

    private readonly List<(long Offset, byte[] Bytes)> _patches = [];

    public TiffPageView(TiffDirectory page)
    {
        byte[] link = new byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(link, page.Offset);
        if (!page.File.IsBigTiff)
        {
            link = link[..sizeof(int)];
            link.AsSpan(0, page.File.IsLittleEndian ? 0 : link.Length).Reverse();
            _patches.Add((sizeof(int), link));
            return;
        }

        _patches.Add((0, [.. "II+\0"u8, 8, 0, 0, 0, .. link]));
        if (!page.File.IsLittleEndian)
        {
            SwapDirectory(page);
        }
    }

    public override int Read(object clientData, byte[] buffer, int offset, int count)
    {
        // LibTiff would take a short read for the end of the file.
        var stream = (Stream)clientData;
        long position = stream.Position;
        int read = stream.ReadAtLeast(buffer.AsSpan(offset, count), count, throwOnEndOfStream: false);
        foreach ((long start, byte[] bytes) in _patches)
        {
            long from = Math.Max(start, position), to = Math.Min(start + bytes.Length, position + read);
            if (from < to)
            {
                Array.Copy(bytes, from - start, buffer, offset + from - position, to - from);
            }
        }

        return read;
    }

    public override void Close(object clientData)
    {
        // The stream belongs to our caller.
    }

    /// <summary>An entry is a tag, a type, a count, and eight bytes that hold the values or their offset.</summary>
    private void SwapDirectory(TiffDirectory page)
    {
        byte[] table = page.File.ReadBytes(page.Offset, CountLength + EntryLength * page.Entries.Length);
        _patches.Add((page.Offset, table));
        table.AsSpan(0, CountLength).Reverse();
        for (int i = 0; i < page.Entries.Length; i++)
        {
            Span<byte> entry = table.AsSpan(CountLength + i * EntryLength, EntryLength);
            ByteOrder.Swap(entry[..4], 2);
            entry[4..SlotStart].Reverse();
            entry[SlotStart..].Reverse();

            // Values that lie in the slot cover it, since later patches go over earlier ones.
            _patches.Add((page.Entries[i].Position, page.Entries[i].ReadBytes()));
        }
    }
}
