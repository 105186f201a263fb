using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Desca;

/// <summary>The Middlebury flow format: "PIEH", width, height, then (u, v) row by row, all little-endian.</summary>
internal static class FloFormat
{
    private const int HeaderLength = 12, VectorLength = 2 * sizeof(float);
    private const float LargestKnown = 1e9f, Unknown = 1e10f;

    private static ReadOnlySpan<byte> Magic => "PIEH"u8;

    public static FlowField Read(Stream stream)
    {
        Span<byte> header = stackalloc byte[HeaderLength];
        stream.ReadExactly(header);
        if (!header.StartsWith(Magic))
        {
            throw new InvalidDataException("it is not a Middlebury .flo file");
        }

        int width = BinaryPrimitives.ReadInt32LittleEndian(header[4..]);
        int height = BinaryPrimitives.ReadInt32LittleEndian(header[8..]);
        SizeLimit.Check(width, height);
        stream.RequireLength(HeaderLength + (long)width * height * VectorLength);

        var vectors = new Vector2[width * height];
        for (int y = 0; y < height; y++)
        {
            Span<Vector2> row = vectors.AsSpan(y * width, width);
            stream.ReadExactly(MemoryMarshal.AsBytes(row));
            ByteOrder.Convert(MemoryMarshal.AsBytes(row), sizeof(float), isLittleEndian: true);
            ReplaceUnknown(row, float.NaN);
        }

        return new(width, height, vectors);
    }

    public static void Write(Stream stream, FlowField flow)
    {
        Span<byte> header = stackalloc byte[HeaderLength];
        Magic.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header[4..], flow.Width);
        BinaryPrimitives.WriteInt32LittleEndian(header[8..], flow.Height);
        stream.Write(header);

        Span<Vector2> row = new Vector2[flow.Width];
        for (int y = 0; y < flow.Height; y++)
        {
            flow.Vectors.Slice(y * flow.Width, flow.Width).CopyTo(row);
            ReplaceUnknown(row, Unknown);
            ByteOrder.Convert(MemoryMarshal.AsBytes(row), sizeof(float), isLittleEndian: true);
            stream.Write(MemoryMarshal.AsBytes(row));
        }
    }

    private static void ReplaceUnknown(Span<Vector2> vectors, float replacement)
    {
        foreach (ref Vector2 vector in vectors)
        {
            bool isKnown = Math.Abs(vector.X) <= LargestKnown && Math.Abs(vector.Y) <= LargestKnown;
            vector = isKnown ? vector : new(replacement);
        }
    }
}
