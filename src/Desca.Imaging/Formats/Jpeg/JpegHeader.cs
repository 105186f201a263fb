using System.Buffers.Binary;

namespace Desca;

/// <summary>What the segments before the first scan of a JPEG file say.</summary>
internal sealed class JpegHeader
{
    private readonly byte[]? _exif;

    public JpegHeader(Stream stream)
    {
        stream.Position = 0;
        for (int marker = NextMarker(stream); marker != JpegMarker.StartOfScan; marker = NextMarker(stream))
        {
            byte[] content = marker != JpegMarker.EndOfImage ? ReadContent(stream) : throw new EndOfStreamException();
            if (JpegMarker.IsFrameHeader(marker))
            {
                ReadFrame(marker, content);
            }

            HasHuffmanTables |= marker == JpegMarker.HuffmanTables;
            HasAdobeSegment |= marker == JpegMarker.Adobe && content.StartsWith("Adobe"u8);
            _exif ??= marker == JpegMarker.Exif && content.StartsWith(ExifOrientation.Prefix) ? content : null;
        }

        if (Components.Length == 0)
        {
            throw new InvalidDataException("its JPEG data is damaged (it has no frame header)");
        }
    }

    public int Width { get; private set; }

    public int Height { get; private set; }

    public bool IsProgressive { get; private set; }

    public Component[] Components { get; private set; } = [];

    public bool HasHuffmanTables { get; }

    /// <summary>Whether the file says how its colours are coded, in Adobe's APP14 segment.</summary>
    public bool HasAdobeSegment { get; }

    public int Orientation => ExifOrientation.Of(_exif ?? []);

    /// <summary>The minimum coded units (MCUs) of a scan of these components, and the 8×8 blocks in them.</summary>
    public (long Units, long Blocks) CountIn(Component[] scan)
    {
        int mostAcross = Components.Max(component => component.Across), mostDown = Components.Max(component => component.Down);

        // A scan of one component takes its blocks one by one.
        (int across, int down) = scan is [Component only] ? (only.Across, only.Down) : (1, 1);
        long units = (long)Math.Ceiling(Width * across / (8.0 * mostAcross))
            * (long)Math.Ceiling(Height * down / (8.0 * mostDown));
        return (units, scan.Length == 1 ? units : units * scan.Sum(component => component.Across * component.Down));
    }

    private void ReadFrame(int marker, byte[] frame)
    {
        string? unsupported = (marker, frame[0]) switch
        {
            (JpegMarker.Baseline or JpegMarker.Extended or JpegMarker.Progressive, 8) => null,
            (0xC9 or 0xCA, 8) => "arithmetic-coded JPEG, which is not read; convert it with 'jpegtran -outfile out.jpg in.jpg'",
            (0xC3 or 0xCB, _) => "lossless JPEG, which is not read; convert it with 'ffmpeg -i in.jpg out.png'",
            (_, 8) => "hierarchical JPEG, which is not read; export it as PNG or TIFF",
            _ => $"{frame[0]}-bit JPEG, which is not read; convert it with 'gdal_translate in.jpg out.tif'",
        };
        if (unsupported is not null)
        {
            throw new InvalidDataException($"it is {unsupported}");
        }

        IsProgressive = marker == JpegMarker.Progressive;
        Height = BinaryPrimitives.ReadUInt16BigEndian(frame.AsSpan(1));
        Width = BinaryPrimitives.ReadUInt16BigEndian(frame.AsSpan(3));
        if (Height == 0)
        {
            throw new InvalidDataException("its JPEG header gives no height, and one after the pixels (DNL) is not read");
        }

        SizeLimit.Check(Width, Height);
        Components =
            [.. frame[6..].Chunk(3).Take(frame[5]).Select(field => new Component(field[0], field[1] >> 4, field[1] & 15))];
    }

    private static byte[] ReadContent(Stream stream)
    {
        Span<byte> length = stackalloc byte[2];
        stream.ReadExactly(length);
        byte[] content = new byte[Math.Max(0, BinaryPrimitives.ReadUInt16BigEndian(length) - length.Length)];
        stream.ReadExactly(content);
        return content;
    }

    /// <summary>Skips padding, and the stray bytes that some writers leave between segments.</summary>
    private static int NextMarker(Stream stream)
    {
        int previous = 0;
        for (int value = stream.ReadByte(); value >= 0; (previous, value) = (value, stream.ReadByte()))
        {
            if (previous == JpegMarker.Prefix && JpegMarker.EndsData(value))
            {
                return value;
            }
        }

        throw new EndOfStreamException();
    }

    /// <summary>A channel, with its sampling factors: how many of its blocks lie in a minimum coded unit.</summary>
    public readonly record struct Component(byte Id, int Across, int Down);
}
