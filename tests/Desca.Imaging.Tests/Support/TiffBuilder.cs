using BitMiracle.LibTiff.Classic;

namespace Desca.Tests;

/// <summary>Assembles TIFF files byte by byte, without the library that reads them.</summary>
internal sealed class TiffBuilder(bool bigEndian = false, bool bigTiff = false)
{
    private readonly List<byte> _bytes =
        [.. bigEndian ? "MM"u8 : "II"u8, .. Encode(bigEndian, 2, bigTiff ? [43, 8, 0, 0, 0, 0, 0] : [42, 0, 0])];

    private readonly int _word = bigTiff ? 8 : 4;
    private int _link = bigTiff ? 8 : 4;

    public static byte[] Encode(bool bigEndian, int size, params long[] values) => [.. values.SelectMany(value =>
        Enumerable.Range(0, size).Select(i => (byte)(value >> (8 * (bigEndian ? size - 1 - i : i)))))];

    /// <summary>Adds a page, grey and in strips unless the tags say otherwise. A tag is a number, several, or a text.</summary>
    /// <remarks>An empty block is left out, as in a sparse file.</remarks>
    public TiffBuilder Page(int width, int height, int bits, byte[][] blocks, params (TiffTag Tag, object Value)[] tags)
    {
        bool isTiled = tags.Any(tag => tag.Tag == TiffTag.TILEWIDTH);
        var entries = new SortedDictionary<TiffTag, object>
        {
            [TiffTag.IMAGEWIDTH] = width,
            [TiffTag.IMAGELENGTH] = height,
            [TiffTag.BITSPERSAMPLE] = bits,
            [TiffTag.PHOTOMETRIC] = Photometric.MINISBLACK,
            [isTiled ? TiffTag.TILEOFFSETS : TiffTag.STRIPOFFSETS] =
                blocks.Select(block => block.Length == 0 ? 0 : Append(block)).ToArray(),
            [isTiled ? TiffTag.TILEBYTECOUNTS : TiffTag.STRIPBYTECOUNTS] = blocks.Select(block => (long)block.Length).ToArray(),
        };
        Array.ForEach(tags, tag => entries[tag.Tag] = tag.Value);
        byte[] table = [.. entries.SelectMany(entry => Entry(entry.Key, entry.Value))];
        long directory = Append([.. Encode(bigEndian, bigTiff ? 8 : 2, entries.Count), .. table, .. new byte[_word]]);
        _bytes.RemoveRange(_link, _word);
        _bytes.InsertRange(_link, Encode(bigEndian, _word, directory));
        _link = _bytes.Count - _word;
        return this;
    }

    public byte[] Build() => [.. _bytes];

    private byte[] Entry(TiffTag tag, object value)
    {
        long[] numbers = value switch
        {
            string text => [.. text.Select(letter => (long)letter), 0],
            long[] several => several,
            _ => [Convert.ToInt64(value, provider: null)],
        };
        (TiffType type, int size) = value is string ? (TiffType.ASCII, 1)
            : tag == TiffTag.TILEOFFSETS ? (TiffType.LONG, 4)
            : (TiffType.SHORT, 2);
        byte[] bytes = Encode(bigEndian, size, numbers);
        byte[] slot =
            bytes.Length > _word ? Encode(bigEndian, _word, Append(bytes)) : [.. bytes, .. new byte[_word - bytes.Length]];
        return [.. Encode(bigEndian, 2, (long)tag, (long)type), .. Encode(bigEndian, _word, numbers.Length), .. slot];
    }

    private long Append(byte[] bytes)
    {
        _bytes.AddRange(new byte[_bytes.Count % 2]);
        _bytes.AddRange(bytes);
        return _bytes.Count - bytes.Length;
    }
}
