using System.Globalization;
using System.IO.Compression;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>Writes a TIFF file: first the samples of its pages, one at a time, and then their directories.</summary>
internal sealed class TiffWriter
{
    private const int StripLength = 1 << 18;

    /// <summary>Strips are compressed in parallel, this many for each thread at a time.</summary>
    private const int StripsPerThread = 8;

    private readonly Stream _stream;
    private readonly Job _job;

    public TiffWriter(Stream stream, Job job)
    {
        (_stream, _job) = (stream, job);
        stream.Write(new byte[TiffDirectoryWriter.HeaderLength]);
    }

    /// <summary>Writes one Deflate-compressed page, with its no-data value and its mask.</summary>
    public static void Write(Stream stream, RasterImage image)
    {
        var writer = new TiffWriter(stream, new Job(Environment.ProcessorCount));
        TagSet page = writer.AddPage(image.WithWholeDepth());
        TiffDirectoryWriter.Write(stream, image.Mask is null ? [page] : [page, writer.AddMask(image.Mask)]);
    }

    public static TagValue NoDataTag(double value) =>
        TagValue.Ascii(double.IsNaN(value) ? "nan" : value.ToString("G17", CultureInfo.InvariantCulture));

    /// <summary>Writes the numbers of an image as they are, and returns the tags that describe how.</summary>
    /// <param name="image">The page.</param>
    /// <param name="isPlanar">Whether to store channel after channel, and not pixel after pixel.</param>
    /// <param name="isCompressed">Whether to use Deflate. Without it, the samples of all pages form one run.</param>
    public TagSet AddPage(RasterImage image, bool isPlanar = false, bool isCompressed = true)
    {
        (SampleType type, int channels) = (image.SampleType, image.ChannelCount);
        int bits = image.Planes[0].Bits;
        TagSet tags = AddStrips(isPlanar ? [.. image.Planes.Chunk(1)] : [image.Planes], bits, isCompressed);
        SampleFormat format = type.IsFloat() ? SampleFormat.IEEEFP : type.IsSigned() ? SampleFormat.INT : SampleFormat.UINT;
        int[] extras = [.. Enumerable.Range(0, channels).Skip(image.IsColor ? 3 : 1)
            .Select(channel => (int)(channel == image.AlphaChannel ? ExtraSample.UNASSALPHA : ExtraSample.UNSPECIFIED))];
        tags[TiffTag.SAMPLEFORMAT] = TagValue.Shorts(Enumerable.Repeat((int)format, channels));
        tags[TiffTag.PHOTOMETRIC] = TagValue.Shorts((int)(image.IsColor ? Photometric.RGB : Photometric.MINISBLACK));
        tags[TiffTag.EXTRASAMPLES] = extras.Length > 0 ? TagValue.Shorts(extras) : null;
        tags[TiffNoData.Tag] = double.IsNaN(image.NoData) ? null : NoDataTag(image.NoData);
        return tags;
    }

    /// <summary>Writes an 8-bit plane of zeros and ones as the one-bit mask that GDAL reads.</summary>
    public TagSet AddMask(Plane mask)
    {
        TagSet tags = AddStrips([[mask]], bits: 1, isCompressed: true);
        tags[TiffTag.SUBFILETYPE] = TagValue.Longs((long)FileType.MASK);
        tags[TiffTag.PHOTOMETRIC] = TagValue.Shorts((int)Photometric.MASK);
        return tags;
    }

    private static byte[] Encode(Plane[] planes, int bits, int top, int rows, bool isCompressed)
    {
        int bytes = planes[0].Type.Bytes();
        byte[] row = new byte[planes[0].Width * planes.Length * bytes];
        var strip = new MemoryStream();
        using (Stream target = isCompressed ? new ZLibStream(strip, CompressionLevel.Optimal) : strip)
        {
            for (int y = top; y < top + rows; y++)
            {
                Plane.Interleave(planes, y, row);
                ByteOrder.Convert(row, bytes, isLittleEndian: true);
                target.Write(bits < 8 * bytes ? Pack(row, bytes, bits) : row);
            }
        }

        return strip.ToArray();
    }

    /// <summary>Packs little-endian samples of one or two bytes into a run of bits, the highest first.</summary>
    private static byte[] Pack(byte[] samples, int bytes, int bits)
    {
        byte[] packed = new byte[(samples.Length / bytes * bits + 7) / 8];
        (int pending, int pendingBits, int length) = (0, 0, 0);
        for (int i = 0; i < samples.Length; i += bytes)
        {
            int sample = bytes == 1 ? samples[i] : samples[i] | samples[i + 1] << 8;
            pending = pending << bits | Math.Min(sample, (1 << bits) - 1);
            for (pendingBits += bits; pendingBits >= 8; pendingBits -= 8)
            {
                packed[length++] = (byte)(pending >> (pendingBits - 8));
            }
        }

        if (pendingBits > 0)
        {
            packed[length] = (byte)(pending << (8 - pendingBits));
        }

        return packed;
    }

    /// <summary>Writes each group of planes in turn, with the planes of a group interleaved.</summary>
    private TagSet AddStrips(Plane[][] groups, int bits, bool isCompressed)
    {
        Plane first = groups[0][0];
        int channels = groups.Length * groups[0].Length;
        int rows = (int)Math.Clamp(StripLength / ((long)first.Width * groups[0].Length * first.Type.Bytes()), 1, first.Height);
        IEnumerable<(Plane[] Planes, int Top)> strips =
            groups.SelectMany(group => Enumerable.Range(0, (first.Height + rows - 1) / rows).Select(i => (group, i * rows)));
        List<long> offsets = [], lengths = [];
        foreach ((Plane[] Planes, int Top)[] batch in strips.Chunk(StripsPerThread * Math.Min(_job.Threads, 64)))
        {
            byte[][] encoded = new byte[batch.Length][];
            _job.For(batch.Length, i => encoded[i] =
                Encode(batch[i].Planes, bits, batch[i].Top, Math.Min(rows, first.Height - batch[i].Top), isCompressed));
            foreach (byte[] strip in encoded)
            {
                offsets.Add(_stream.Position);
                lengths.Add(strip.Length);
                _stream.Write(strip);
            }
        }

        return new()
        {
            [TiffTag.IMAGEWIDTH] = TagValue.Longs(first.Width),
            [TiffTag.IMAGELENGTH] = TagValue.Longs(first.Height),
            [TiffTag.SAMPLESPERPIXEL] = TagValue.Shorts(channels),
            [TiffTag.BITSPERSAMPLE] = TagValue.Shorts(Enumerable.Repeat(bits, channels)),
            [TiffTag.PLANARCONFIG] = TagValue.Shorts((int)(groups.Length > 1 ? PlanarConfig.SEPARATE : PlanarConfig.CONTIG)),
            [TiffTag.COMPRESSION] = TagValue.Shorts((int)(isCompressed ? Compression.ADOBE_DEFLATE : Compression.NONE)),
            [TiffTag.ROWSPERSTRIP] = TagValue.Longs(rows),
            [TiffTag.STRIPOFFSETS] = TagValue.Offsets(offsets),
            [TiffTag.STRIPBYTECOUNTS] = TagValue.Offsets(lengths),
        };
    }
}
