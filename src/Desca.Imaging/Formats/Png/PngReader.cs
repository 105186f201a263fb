using System.Buffers.Binary;
using System.IO.Compression;

namespace Desca;

/// <summary>Reads PNG.</summary>
/// <remarks>
/// ImageSharp 2.1 is not used: it never returns from some valid interlaced files, and refuses very short data chunks.
/// </remarks>
internal static class PngReader
{
    private const byte Gray = 0, Rgb = 2, Indexed = 3, GrayAlpha = 4, Rgba = 6;

    private static readonly Pass[] Whole = [new(0, 0, 1, 1)];
    private static readonly Pass[] Adam7 =
        [new(0, 0, 8, 8), new(4, 0, 8, 8), new(0, 4, 4, 8), new(2, 0, 4, 4), new(0, 2, 2, 4), new(1, 0, 2, 2), new(0, 1, 1, 2)];

    public static EncodedImage Open(Stream stream)
    {
        Span<byte> start = stackalloc byte[24];
        stream.ReadExactly(start);
        uint width = BinaryPrimitives.ReadUInt32BigEndian(start[16..]);
        uint height = BinaryPrimitives.ReadUInt32BigEndian(start[20..]);
        if (start[12..].StartsWith("CgBI"u8))
        {
            throw new InvalidDataException("it is Apple's CgBI variant of PNG, which is not read; export it as plain PNG");
        }

        Require(start[12..].StartsWith("IHDR"u8), "it has no header");
        SizeLimit.Check(width, height);
        return new((int)width, (int)height, PngChunks.FindOrientation(stream), () => Read(stream, (int)width, (int)height));
    }

    private static RasterImage Read(Stream stream, int width, int height)
    {
        var chunks = new PngChunks(stream);
        Require(chunks.Header is [_, _, _, _, _, _, _, _, _, _, 0, 0, 0 or 1], "its header is not valid");
        (int bits, byte colorType, bool isInterlaced) = (chunks.Header[8], chunks.Header[9], chunks.Header[12] == 1);
        int channels = (colorType, bits) switch
        {
            (Gray or Indexed, 1 or 2 or 4 or 8) or (Gray, 16) => 1,
            (GrayAlpha, 8 or 16) => 2,
            (Rgb, 8 or 16) => 3,
            (Rgba, 8 or 16) => 4,
            _ => 0,
        };
        Require(channels > 0, $"colour type {colorType} cannot have {bits} bits");
        chunks.Data.RequireLength((long)width * height * channels * bits / 8 / Expansion.Deflate);

        SampleType type = bits == 16 ? SampleType.UInt16 : SampleType.UInt8;
        Plane[] planes = Plane.Create(channels, type, width, height, type.White(bits));
        ReadSamples(chunks.Data, planes, bits, isInterlaced ? Adam7 : Whole);
        return colorType switch
        {
            Indexed => ApplyPalette(planes[0], chunks.Palette, chunks.Transparency),
            Gray or Rgb when chunks.Transparency.Length == 2 * channels =>
                RasterImage.FromGrayOrRgb([.. planes, KeyToAlpha(planes, chunks.Transparency)]),
            _ => RasterImage.FromGrayOrRgb(planes),
        };
    }

    private static void ReadSamples(MemoryStream data, Plane[] planes, int bits, Pass[] passes)
    {
        data.Position = 0;
        using var inflated = new ZLibStream(data, CompressionMode.Decompress);
        foreach (Pass pass in passes.Where(pass => pass.X < planes[0].Width))
        {
            var rows = new PngRows(inflated, (planes[0].Width - pass.X + pass.StepX - 1) / pass.StepX, planes.Length, bits);
            for (int y = pass.Y; y < planes[0].Height; y += pass.StepY)
            {
                Plane.Deinterleave(rows.Next(), planes, pass.X, y, pass.StepX);
            }
        }
    }

    private static RasterImage ApplyPalette(Plane indices, byte[] palette, byte[] opacities)
    {
        Require(palette.Length > 0, "it has no palette");
        IEnumerable<int> entries = Enumerable.Range(0, 256);
        byte[] Colors(int channel) => [.. entries.Select(entry => palette.ElementAtOrDefault(3 * entry + channel))];
        byte[] alpha = [.. entries.Select(entry => entry < opacities.Length ? opacities[entry] : byte.MaxValue)];
        byte[][] tables = [Colors(0), Colors(1), Colors(2), alpha];
        Plane[] planes = [.. tables.Take(opacities.Length > 0 ? 4 : 3)
            .Select(table => indices.LookUp(SampleType.UInt8, index => table[index]))];
        ushort[] Widen(byte[] table) => [.. table.Take(palette.Length / 3).Select(entry => (ushort)(257 * entry))];
        return new RasterImage(planes, isColor: true, alphaChannel: planes.Length == 4 ? 3 : null)
        {
            Palette = new(indices, [.. tables[..3].Select(Widen)], opacities),
        }.AsGrayIfColorless();
    }

    /// <summary>The alpha of an image in which one colour is transparent.</summary>
    private static Plane KeyToAlpha(Plane[] planes, byte[] key)
    {
        Plane alpha = Plane.Create(planes[0].Type, planes[0].Width, planes[0].Height, planes[0].White);
        for (int channel = 0; channel < planes.Length; channel++)
        {
            int transparent = BinaryPrimitives.ReadUInt16BigEndian(key.AsSpan(2 * channel));
            alpha.Combine(planes[channel], (opacity, sample) => sample == transparent ? opacity : alpha.White);
        }

        return alpha;
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidDataException($"its PNG data is damaged ({otherwise})");
        }
    }

    /// <summary>The pixels (X + i·StepX, Y + j·StepY).</summary>
    private readonly record struct Pass(int X, int Y, int StepX, int StepY);
}
