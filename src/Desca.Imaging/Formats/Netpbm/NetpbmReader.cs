namespace Desca;

/// <summary>Reads PBM, PGM and PPM, plain or binary, and PFM.</summary>
internal static class NetpbmReader
{
    /// <summary>Enough for a byte-order mark, some white space and the magic number, also in UTF-16.</summary>
    private const int SignatureLength = 18;

    public static bool Recognizes(byte[] start)
    {
        string text = TextFile.Decode(new MemoryStream(start, 0, SignatureLength)).TrimStart();
        return text is ['P', (>= '1' and <= '6') or 'f' or 'F', char next, ..] && (NetpbmTokens.IsSpace(next) || next == '#');
    }

    public static EncodedImage Open(Stream stream)
    {
        // An editor may have saved a plain file with a byte-order mark, or as UTF-16.
        bool hasMark = stream.ReadByte() is 0xEF or 0xFE or 0xFF;
        stream.Position = 0;
        stream = hasMark ? new MemoryStream(TextFile.ToUtf8(stream)) : stream;

        var tokens = new NetpbmTokens(stream);
        char kind = (char)tokens.ReadWord()[^1];
        if (hasMark && kind is not ('1' or '2' or '3'))
        {
            throw new InvalidDataException("it is a binary image that was saved as text, which damaged it");
        }

        long width = tokens.ReadInteger("the width"), height = tokens.ReadInteger("the height");
        SizeLimit.Check(width, height);
        long headerRest = stream.Position;
        return new((int)width, (int)height, ExifOrientation.Upright, () =>
        {
            stream.Position = headerRest;
            return Read(stream, tokens, kind, width, height);
        });
    }

    /// <summary>Reads on from just after the size.</summary>
    private static RasterImage Read(Stream stream, NetpbmTokens tokens, char kind, long width, long height)
    {
        int channels = kind is '3' or '6' or 'F' ? 3 : 1;
        double scale = kind is 'f' or 'F' ? tokens.ReadScale() : 0;
        long white = kind is '2' or '3' or '5' or '6' ? tokens.ReadInteger("the maximum value") : 1;
        if (white is < 1 or > ushort.MaxValue)
        {
            throw new InvalidDataException($"its maximum value is {white}, but must be from 1 to 65535");
        }

        SampleType type = scale != 0 ? SampleType.Float32 : white > byte.MaxValue ? SampleType.UInt16 : SampleType.UInt8;
        bool isPlain = kind is '1' or '2' or '3';
        int rowLength = (int)(kind == '4' ? (width + 7) / 8 : width * channels * (isPlain ? 1 : type.Bytes()));
        long spare = stream.Length - stream.Position - rowLength * height;
        stream.RequireLength(stream.Length - spare);

        // A header that ends in CR LF has one separator more than the format allows.
        if (!isPlain && spare > 0 && tokens.Separator == '\r' && stream.ReadByte() != '\n')
        {
            stream.Position--;
        }

        Plane[] planes = Plane.Create(channels, type, (int)width, (int)height, white);
        if (isPlain)
        {
            ReadPlain(tokens, planes, isBitmap: kind == '1');
        }
        else if (kind == '4')
        {
            ReadBitmap(stream, planes[0], new byte[rowLength]);
        }
        else
        {
            ReadBinary(stream, planes, new byte[rowLength], isLittleEndian: scale < 0);
        }

        return new(planes, isColor: channels == 3);
    }

    private static void ReadPlain(NetpbmTokens tokens, Plane[] planes, bool isBitmap)
    {
        (int width, int height, double white) = (planes[0].Width, planes[0].Height, planes[0].White);
        double[][] rows = [.. planes.Select(_ => new double[width])];
        for (int y = 0; y < height; y++)
        {
            for (int i = 0; i < width * planes.Length; i++)
            {
                long sample = isBitmap ? 1 - tokens.ReadBit() : tokens.ReadInteger("a sample");
                rows[i % planes.Length][i / planes.Length] = sample <= white
                    ? sample
                    : throw new InvalidDataException($"it has the sample {sample}, above its maximum value of {white}");
            }

            for (int channel = 0; channel < planes.Length; channel++)
            {
                planes[channel].WriteRow(y, rows[channel]);
            }
        }

        if (tokens.HasAnotherNumber())
        {
            throw new InvalidDataException($"it has more samples than the {width}×{height} pixels of its header need");
        }
    }

    private static void ReadBitmap(Stream stream, Plane plane, byte[] packed)
    {
        byte[] row = new byte[plane.Width];
        for (int y = 0; y < plane.Height; y++)
        {
            stream.ReadExactly(packed);
            for (int x = 0; x < row.Length; x++)
            {
                // A set bit is black.
                row[x] = (byte)(~packed[x / 8] >> (7 - x % 8) & 1);
            }

            plane.Deinterleave(row, 0, 1, 0, y);
        }
    }

    private static void ReadBinary(Stream stream, Plane[] planes, byte[] row, bool isLittleEndian)
    {
        (SampleType type, int height) = (planes[0].Type, planes[0].Height);
        for (int i = 0; i < height; i++)
        {
            stream.ReadExactly(row);
            ByteOrder.Convert(row, type.Bytes(), isLittleEndian);

            // PFM rows run from the bottom.
            Plane.Deinterleave(row, planes, 0, type.IsFloat() ? height - 1 - i : i);
        }
    }
}
