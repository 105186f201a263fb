using System.Buffers.Binary;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Webp;

namespace Desca;

/// <summary>Reads still WebP, lossy or lossless.</summary>
internal static class WebpReader
{
    public static RasterImage Read(Stream stream)
    {
        Span<byte> header = stackalloc byte[8];
        stream.ReadExactly(header);
        stream.RequireLength(header.Length + (long)BinaryPrimitives.ReadUInt32LittleEndian(header[4..]));

        stream.Position = 0;
        var decoder = new WebpDecoder();
        IImageInfo info = decoder.Identify(ImageSharpDecoder.Configuration, stream, CancellationToken.None);
        SizeLimit.Check(info.Width, info.Height);
        return ImageSharpDecoder.DecodeWithOptionalAlpha(stream, decoder);
    }
}
