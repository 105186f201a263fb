using System.Buffers.Binary;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>
/// Shows LibTiff one page of a big-endian BigTIFF, which it cannot parse, as the first page of a little-endian one.
/// The header and the page's tags are swapped; the samples are not.
/// </summary>
internal sealed class BigEndianBigTiffView : BorrowedTiffStream
{
    private const int EntryLength = 20;

    private readonly List<(long Offset, byte[] Bytes)> _patches = [];

    public BigEndianBigTiffView(Stream stream, int page)
    {
        long directory = ReadOffset(stream, 8);
        for (int count = 1; count <= page; count++)
        {
            directory = ReadOffset(stream, directory + 8 + EntryLength * ReadOffset(stream, directory));
            if (directory == 0)
            {
                throw new InvalidDataException(MissingPart.Describe("page", page, count));
            }
        }

        byte[] header = [.. "II+\0"u8, 8, 0, 0, 0, .. new byte[8]];
        BinaryPrimitives.WriteInt64LittleEndian(header.AsSpan(8), directory);
        _patches.Add((0, header));

        byte[] entries = ReadBytes(stream, directory, 8 + EntryLength * ReadOffset(stream, directory));
        _patches.Add((directory, entries));
        entries.AsSpan(0, 8).Reverse();
        for (int start = 8; start < entries.Length; start += EntryLength)
        {
            SwapEntry(stream, entries.AsSpan(start, EntryLength));
        }

        stream.Position = 0;
    }

    public static bool IsNeeded(Stream stream)
    {
        bool isNeeded = ReadBytes(stream, 0, 4).SequenceEqual("MM\0+"u8);
        stream.Position = 0;
        return isNeeded;
    }

    public override int Read(object clientData, byte[] buffer, int offset, int count)
    {
        long position = ((Stream)clientData).Position;
        int read = base.Read(clientData, buffer, offset, count);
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

    /// <summary>An entry is a tag, a type, a count, and eight bytes that hold the values or their offset.</summary>
    private void SwapEntry(Stream stream, Span<byte> entry)
    {
        (int size, int parts) = (TiffType)BinaryPrimitives.ReadInt16BigEndian(entry[2..]) switch
        {
            TiffType.SHORT or TiffType.SSHORT => (2, 1),
            TiffType.LONG or TiffType.SLONG or TiffType.FLOAT or TiffType.IFD => (4, 1),
            TiffType.RATIONAL or TiffType.SRATIONAL => (4, 2),
            TiffType.DOUBLE or TiffType.LONG8 or TiffType.SLONG8 or TiffType.IFD8 => (8, 1),
            _ => (1, 1),
        };
        long length = checked(BinaryPrimitives.ReadInt64BigEndian(entry[4..]) * size * parts);
        if (length > 8 && size > 1)
        {
            long offset = BinaryPrimitives.ReadInt64BigEndian(entry[12..]);
            byte[] values = ReadBytes(stream, offset, length);
            ByteOrder.Swap(values, size);
            _patches.Add((offset, values));
        }

        ByteOrder.Swap(entry[..4], 2);
        entry[4..12].Reverse();
        ByteOrder.Swap(entry[12..], length > 8 ? 8 : size);
    }

    private static long ReadOffset(Stream stream, long position) =>
        BinaryPrimitives.ReadInt64BigEndian(ReadBytes(stream, position, 8));

    private static byte[] ReadBytes(Stream stream, long position, long length)
    {
        stream.RequireLength(checked(position + length));
        stream.Position = position;
        byte[] bytes = new byte[length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
